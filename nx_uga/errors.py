"""The package's warnings, and the error for a missing optional library."""

import sys
import warnings
from importlib import import_module
from types import FrameType, ModuleType


class SparsificationWarning(UserWarning):
    """A result is usable, but is not quite what was asked for.

    Examples
    --------
    >>> import warnings, nx_uga
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", nx_uga.SparsificationWarning)
    """


def warn(message: str, category: type[Warning] = SparsificationWarning) -> None:
    """Warn at the user's own line, however deep the dispatch went."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("nx_uga", "networkx"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional library, or say which extra installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {module}, which comes with the extra nx-uga[{extra}]: "
            f'run pip install ".[{extra}]" in a clone of nx-uga'
        ) from error
