"""What kernels run on: their compilation and cache, threads, and vector instructions."""

from nx_uga.core.runtime.first_run import (
    await_compilers,
    compiling_elsewhere,
    on_first_compile,
    rare_garbage_collection,
)
from nx_uga.core.runtime.jit import (
    cache_folder_of,
    inline_kernel,
    inner_kernel,
    is_cached,
    kernel,
    signed,
    vector_kernel,
)
from nx_uga.core.runtime.lazy import lazy_property
from nx_uga.core.runtime.threads import (
    Result,
    check_cancelled,
    run_in_ranges,
    run_reporting,
    run_together,
    serial_blas,
    thread_count,
)

__all__ = [
    "Result",
    "await_compilers",
    "cache_folder_of",
    "check_cancelled",
    "compiling_elsewhere",
    "inline_kernel",
    "inner_kernel",
    "is_cached",
    "kernel",
    "lazy_property",
    "on_first_compile",
    "rare_garbage_collection",
    "run_in_ranges",
    "run_reporting",
    "run_together",
    "serial_blas",
    "signed",
    "thread_count",
    "vector_kernel",
]
