"""The files that a command reads and writes."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

from nx_uga._support.arguments import check_choice
from nx_uga._support.progress import progress_bar
from nx_uga.cli.summary import Summary
from nx_uga.errors import import_extra
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.streams import writing_to
from nx_uga.files.reading import naming, read_rows
from nx_uga.files.writing import WRITTEN, output_format
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.network import Network

PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def shows_progress(arguments: Namespace) -> bool:
    return sys.stderr.isatty() and not arguments.quiet


def read_options(arguments: Namespace) -> ReadOptions:
    keys = {key.name for key in fields(ReadOptions)} & vars(arguments).keys()
    return ReadOptions(**{key: getattr(arguments, key) for key in keys})


def tie_options(arguments: Namespace) -> dict[str, Any]:
    return {key: True for key in ("directed", "signed") if getattr(arguments, key)}


def is_folder(path: str) -> bool:
    return path != "-" and os.path.isdir(path)


@contextmanager
def reading(path: str, options: ReadOptions, arguments: Namespace) -> Iterator[EdgeRows]:
    """The file's rows. Errors in them, here or in the caller's block, name the file."""
    if is_folder(path):
        raise ValueError(
            f"{path} is a folder, which only nx-uga sparsify reads; "
            f"give {arguments.command} one file, such as the sparsifier of that folder"
        )
    file = sys.stdin.buffer if path == "-" else path
    with progress_bar(shows_progress(arguments)) as report, naming(file):
        yield read_rows(file, options, report)


def input_summary(network: Network) -> Summary:
    return {"nodes": network.n, "edges": network.m, "weights": network.weight_origin}


def destination(path: str) -> Any:
    return sys.stdout.buffer if path == "-" else path


def check_output(arguments: Namespace) -> str | None:
    """Finds, before the work is done, what would keep it from being saved. Returns the format."""
    check_plot(arguments, arguments.input, arguments.output)
    if arguments.output is None:
        if arguments.to is not None:
            raise ValueError(
                "--to is the format of the output; give -o FILE too, or -o - for a pipe"
            )
        return None
    if arguments.output != "-":
        check_target(arguments.output, arguments.input, arguments.nodes)
    if arguments.to not in (None, "xlsx"):  # which has a message of its own
        check_choice("--to", arguments.to, WRITTEN)
    return output_format(
        arguments.output, arguments.to or ("csv" if arguments.output == "-" else None)
    )


def check_plot(arguments: Namespace, *others: str | None) -> None:
    if arguments.plot is not None:
        if Path(arguments.plot).suffix.lower() not in PICTURES:
            raise ValueError(f"--plot {arguments.plot} must end in one of {', '.join(PICTURES)}")
        check_target(arguments.plot, arguments.nodes, *others)
        import_extra("matplotlib", "plot")


def check_target(path: str, *others: str | None) -> None:
    for other in others:
        if other is not None and _same_file(path, other):
            name = "the standard input" if other == "-" else other
            raise ValueError(f"will not write {path} over {name}, which this command also uses")
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise ValueError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {path}: its folder does not exist")
    if not os.access(path if os.path.exists(path) else target.parent, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")


def _same_file(path: str, other: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if other == "-" else os.stat(other)
        return os.path.isfile(path) and os.path.samestat(os.stat(path), status)
    except (OSError, ValueError):
        return os.path.realpath(path) == os.path.realpath(other)


def save_figure(figure: Any, path: str) -> None:
    """Text stays text, and the same figure gives the same bytes."""
    format = Path(path).suffix[1:].lower()
    settings = {"svg.fonttype": "none", "svg.hashsalt": "nx-uga", "pdf.fonttype": 42}
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    with import_extra("matplotlib", "plot").rc_context(settings), writing_to(path) as stream:
        figure.savefig(stream, format=format, metadata=undated)
