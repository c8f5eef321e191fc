"""Numba's cache on disk, made safe: it never fails a call, and never gives a stale kernel."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

_PACKAGE = Path(__file__).parents[2]
_HAS_KERNELS = re.compile(rb"^(@\w*kernel|@intrinsic|def kernel)", re.MULTILINE)


class KernelCache(FunctionCache):
    """Raises RuntimeError if no folder is writable, not even the user's cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Numba stamps a kernel with its own file alone, though it holds code from the others.
        stamp = self._impl.locator.get_source_stamp(), _digest_of_kernels(), numba.__version__
        self._cache_file = _StampedFiles(self._cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # such as a full disk; the next process compiles again
            super().save_overload(signature, compiled)

    def has_entries(self) -> bool:
        return bool(self._cache_file._load_index())


class _StampedFiles(IndexDataCacheFile):
    """Numba writes its index first, which may then lead to an older kernel's file.

    So each file says what it holds. What cannot be read, as when it names a class that has since
    been renamed, counts as absent.
    """

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._source_stamp, key, data))

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            stamp, saved_key, data = super().load(key)
            if (stamp, saved_key) == (self._source_stamp, key):
                return data
        return None

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            return super()._load_index()
        return {}


@cache
def _digest_of_kernels() -> str:
    sources = (path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    return hashlib.sha256(b"".join(filter(_HAS_KERNELS.search, sources))).hexdigest()
