"""The progress bar behind ``progress=True``, and the notice that kernels are being compiled."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache

from nx_uga.core.runtime import on_first_compile
from nx_uga.core.types import Report, silent


def compile_notice(shown: bool) -> AbstractContextManager[None]:
    return on_first_compile(_tell_of_compiling) if shown else nullcontext()


@cache
def _tell_of_compiling() -> None:
    from tqdm.auto import tqdm

    tqdm.write("nx-uga: compiling kernels for this machine; later runs will not wait", sys.stderr)


@contextmanager
def progress_bar(shown: bool) -> Iterator[Report]:
    """A callback for the core, drawn on standard error if ``shown``."""
    if not shown:
        yield silent
        return
    from tqdm.auto import tqdm

    # tqdm draws nothing on a terminal that reports no size, unless it is given a height.
    shape = {"bar_format": "{l_bar}{bar}| {elapsed}", "leave": False, "nrows": 20}
    with compile_notice(shown), tqdm(total=1.0, **shape) as bar:

        def report(stage: str, fraction: float) -> None:
            bar.set_description(stage, refresh=not bar.desc.startswith(stage))
            bar.update(min(fraction, 1.0) - bar.n)

        yield report
