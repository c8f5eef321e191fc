"""Kernels are cached on disk where that can be done."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from nx_uga.core.runtime import jit
from nx_uga.core.runtime.jit import kernel


def doubled(x):
    return 2 * x


def test_a_kernel_is_cached():
    assert kernel(doubled).stats.cache_path is not None


def test_a_kernel_runs_where_no_folder_is_writable(monkeypatch):
    def refuse(**keywords):
        raise PermissionError

    # This is Numba's test of a folder. Permissions would not stop root.
    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    compiled = kernel(doubled)
    assert compiled.stats.cache_path is None
    assert compiled(21) == 42


@pytest.fixture
def scratch_package(tmp_path):
    package = tmp_path / "nx_uga"
    shutil.copytree(Path(jit.__file__).parents[2], package, ignore=shutil.ignore_patterns("__pyc*"))
    return package


HEADER = "from nx_uga.core.runtime import kernel\n"
DISK_FILLS = """
from numba.core.caching import IndexDataCacheFile
def full(*arguments):
    raise OSError(28, "No space left on device")
IndexDataCacheFile._save_data = full
"""


def test_no_stale_kernel_after_a_change_elsewhere_or_a_full_disk(scratch_package):
    outer = "from nx_uga.inner import inner\n@kernel\ndef outer():\n    return inner()\n"
    (scratch_package / "outer.py").write_text(HEADER + outer)
    for value, prelude in (1, ""), (2, DISK_FILLS), (2, ""):
        inner = f"{HEADER}@kernel\ndef inner():\n    return {value}\n"
        (scratch_package / "inner.py").write_text(inner)
        code = f"{prelude}from nx_uga.outer import outer; print(outer())"
        printed = subprocess.check_output([sys.executable, "-Bc", code], cwd=scratch_package.parent)
        assert int(printed) == value


def test_a_cache_that_names_a_renamed_class_is_passed_over(scratch_package):
    for name in "Old", "New":
        (scratch_package / "pair.py").write_text(
            f"{HEADER}from typing import NamedTuple\nclass {name}(NamedTuple):\n    x: int\n"
            f"@kernel\ndef first(pair):\n    return pair.x\nprint(first({name}(7)))"
        )
        command = [sys.executable, "-Bc", "import nx_uga.pair"]
        assert int(subprocess.check_output(command, cwd=scratch_package.parent)) == 7


def test_a_disabled_compiler_is_named():
    code = "import numpy, nx_uga; nx_uga.spectral_sparsify(numpy.ones((50, 50)))"
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert "NUMBA_DISABLE_JIT is set" in done.stderr.splitlines()[-1]
