import subprocess
import sys

import psutil
import pytest

from nx_uga.core.runtime import memory

UNLIMITED_V1 = "9223372036854771712"


@pytest.mark.parametrize(
    ("own", "files", "expected"),
    [
        ("0::/", {"memory.max": "3000\n"}, 3000),
        ("0::/job/step", {"job/memory.max": "2000\n", "job/step/memory.max": "max\n"}, 2000),
        ("5:cpu:/a\n4:memory:/a", {"memory/a/memory.limit_in_bytes": "1000\n"}, 1000),
        ("4:memory:/docker/1f", {"memory/memory.limit_in_bytes": "4000\n"}, 4000),
        ("4:memory:/", {"memory/memory.limit_in_bytes": UNLIMITED_V1}, None),
        (None, {}, None),
    ],
)
def test_a_cgroup_limits_the_memory(tmp_path, monkeypatch, own, files, expected):
    for name, text in (files | ({"own": own} if own else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(memory, "_ulimits", list)
    assert memory.total_memory() == (expected or psutil.virtual_memory().total)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce ulimit -v")
def test_ulimit_limits_the_memory():
    code = (
        "import resource; from nx_uga.core.runtime.memory import total_memory;"
        "resource.setrlimit(resource.RLIMIT_AS, (700_000_000,) * 2); print(total_memory())"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code])) == 700_000_000
