"""What the commands share: reading lines, printing cells, and showing progress."""

import re
import sys
from argparse import ArgumentParser
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents import lines_of
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, OVER_THE_LIMIT

_BREAKS = re.compile(r"[\t\r\n]")


def link_layout_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--links",
        type=Path,
        metavar="LINKS",
        help="the links are in this file, and the text is tokenized lines of source ||| target",
    )
    parser.add_argument(
        "--count-from",
        type=int,
        choices=(0, 1),
        help="the number that links give the first word (default 0)",
    )


def read_lines(path: Path, language: str) -> list[str]:
    lines = lines_of(path, language)
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_SEGMENT_LENGTH:
            raise InputError(path, f"line {number}", OVER_THE_LIMIT)
    return lines


def cell(text: str) -> str:
    """The text with tabs and line breaks as spaces, to fit one cell of tab-separated output."""
    return _BREAKS.sub(" ", text)


def printable(text: str) -> str:
    """The text on one line, without the control characters that could steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def warn(warning: str) -> None:
    print(f"tmstudio: {printable(warning)}", file=sys.stderr)


class Meter:
    """Shows progress on standard error if that is a terminal, so scripts see only errors there."""

    def __init__(self) -> None:
        self._shown = ""

    def __call__(self, stage: str, done: float) -> None:
        self._show(f"{stage} {done:.0%}")

    def _show(self, line: str) -> None:
        if line != self._shown and sys.stderr.isatty():
            print(f"\r{line:<{len(self._shown)}}\r{line}", end="", file=sys.stderr, flush=True)
            self._shown = line

    def __enter__(self) -> "Meter":
        return self

    def __exit__(self, *exception: object) -> None:
        self._show("")
