"""The one way in which kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np

from nx_uga.core.runtime.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba would make a float of a variable that is signed on one path and unsigned on another.
signed: Callable[[Any], int] = cast(Any, np.int64)


def _compile(function: Function, **options: Any) -> Function:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return cast(Function, _refuse_to_interpret)
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = numba.njit(**options)(function)
    with suppress(RuntimeError):  # no folder is writable, so every process compiles
        compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def _refuse_to_interpret(*arguments: Any) -> None:
    raise RuntimeError(
        "nx-uga's kernels use vector instructions that only Numba's compiler knows, but "
        "NUMBA_DISABLE_JIT is set; unset it"
    )


def cache_folder_of(compiled: Any) -> str | None:
    """None if the kernel is not kept on disk."""
    cache = getattr(compiled, "_cache", None)
    return cache.cache_path if isinstance(cache, KernelCache) else None


def is_cached(compiled: Any) -> bool:
    """Whether a kernel is ready, in memory or on disk, for the present sources."""
    on_disk = cache_folder_of(compiled) is not None and compiled._cache.has_entries()
    return on_disk or bool(getattr(compiled, "signatures", None))


def kernel(function: Function) -> Function:
    """Compile with exact floating-point order, cached on disk, without the GIL."""
    return _compile(function)


def vector_kernel(function: Function) -> Function:
    """As `kernel`, but sums may be regrouped for vector instructions."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz"})


def inner_kernel(function: Function) -> Function:
    """As `kernel`, for code that allocates nothing: its calls skip reference counting."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """As `inner_kernel`, for a part of a hot loop that only other kernels call."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)
