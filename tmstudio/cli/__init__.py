"""The command line. Each command is a module with `arguments` and `run`."""

import argparse
import atexit
import gc
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from tmstudio import windows
from tmstudio.errors import UserError

# Name, module and summary. Only the command that runs is imported, so that each starts quickly.
_COMMANDS = {
    "new": ("new", "create an empty memory"),
    "import": ("import_", "add the examples of files to a memory"),
    "export": ("export", "write a memory's examples to a file"),
    "backup": ("backup", "save a backup of a memory, or list its backups"),
    "restore": ("restore", "put a backup in a memory's place"),
    "align": ("align", "pair the sentences of a document and its translation"),
    "match": ("match", "find the examples nearest to each line of a file"),
    "analyse": ("analyse", "count a job's words by match band, for a quote"),
    "translate": ("translate", "draft the translation of a document"),
    "pseudo": ("pseudo", "write a document in capitals, to try an export before a job"),
    "check": ("check", "list what may be wrong in a memory's translated documents"),
    "clean": ("clean", "list the examples of a memory that look wrong"),
    "link": ("link", "predict which words translate which"),
    "terms": ("terms", "list the word pairs that a memory has learned"),
    "rules": ("rules", "list the rules that a memory has learned"),
    "dictionary": ("dictionary", "add a dictionary, a thesaurus or a glossary"),
    "model": ("model", "attach a translation model or an encoder that you have on disk"),
    "segmentation": ("segmentation", "add abbreviations or SRX rules for cutting sentences"),
    "evaluate": ("evaluate", "measure each engine's drafts on your own text"),
    "compare": ("compare", "compare checked links with predicted ones, or with a file's"),
    "compile": ("compile", "make the machine code of the inner loops now, if it is missing"),
}
_LEARNERS = "import", "translate", "link", "terms", "rules", "evaluate"


def main(argv: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    if argv is None:  # the process is ours
        collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    words = windows.with_wildcards_expanded(sys.argv[1:]) if argv is None else list(argv)
    try:
        if words and words[0] in _COMMANDS:
            return _run_command(words[0], words[1:])
        return _open_window(words)
    except UserError as error:
        print(f"tmstudio: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        if windows.is_broken_pipe(error):  # the reader, such as `head`, has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        print(f"tmstudio: {error.filename or 'output'}: {windows.reason(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from tmstudio.log import log_error

        log_error(error)
        raise


def collect_seldom() -> None:
    """Starting makes many objects and little garbage. Python would walk them again and again."""
    gc.set_threshold(50_000, 20)
    atexit.register(gc.freeze)


def _run_command(name: str, words: list[str]) -> int:
    module, summary = _COMMANDS[name]
    command = import_module(f"tmstudio.cli.{module}")
    parser = argparse.ArgumentParser(f"tmstudio {name}", description=f"{summary.capitalize()}.")
    if getattr(command, "TAKES_MEMORY", True):
        parser.add_argument("memory", type=Path, metavar="MEMORY", help="a .tmstudio file")
    command.arguments(parser)
    options = parser.parse_intermixed_args(words)
    if name in _LEARNERS:
        from tmstudio.workbench.compiling.ahead import compiling_ahead

        with compiling_ahead():
            command.run(options)
    else:
        command.run(options)
    sys.stdout.flush()
    return 0


def _open_window(words: list[str]) -> int:
    commands = "\n".join(f"  {name:<14}{summary}" for name, (_, summary) in _COMMANDS.items())
    parser = argparse.ArgumentParser(
        "tmstudio",
        description="Open the window, or run a command.",
        epilog=f"commands (each has its own --help):\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("memory", type=Path, nargs="?", metavar="MEMORY")
    parser.add_argument("document", type=Path, nargs="?", metavar="DOCUMENT")
    parser.add_argument("--version", action="version", version=f"tmstudio {version('tmstudio')}")
    options = parser.parse_args(words)
    if options.memory and not options.memory.exists():
        raise UserError(f"{options.memory}: no such memory or command; see tmstudio --help")

    from tmstudio.ui.application import run

    return run(options.memory, options.document)
