"""The ``spinbook`` command: ``release`` an assignment, ``grade`` a class, ``update`` its sheet."""

import argparse
import io
import os
import re
import signal
import sys
from pathlib import Path

from spinbook import __version__

_LAYOUTS = ("auto", "canvas", "moodle", "blackboard", "brightspace", "gradescope", "plain")
_WARNING = (
    "Marking runs students' code with your rights: it can read, change and send your files. "
    "Use a separate account, a virtual machine or a container."
)


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal can show every name
    try:
        return _run(options)
    except ModuleNotFoundError as error:
        return _fail(f'{error.name} is missing; in the book\'s folder, run pip install ".[course]"')
    except OSError as error:
        hint = " Is it open in a spreadsheet?" if isinstance(error, PermissionError) else ""
        return _fail(f"{error.filename2 or error.filename}: {error.strerror}.{hint}")
    except KeyboardInterrupt:
        print("Interrupted. Finished marks are saved; the same command goes on.", file=sys.stderr)
        return 130


def _run(options: argparse.Namespace) -> int:
    """The imports wait until here, so that --help works without nbgrader."""
    from .grade import grade
    from .notebook_io import GradingError
    from .release.assignment import release
    from .update import update

    try:
        if options.command == "release":
            print(f"Wrote {release(options.source, options.out, print)}")
        elif options.command == "update":
            update(options)
        else:
            print(_WARNING, file=sys.stderr)
            signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the kernels end too
            grade(options)
    except GradingError as error:
        return _fail(str(error))
    return 0


def _fail(message: str) -> int:
    print(f"spinbook: {message}", file=sys.stderr)
    return 1


def _points(text: str) -> float:
    if not re.fullmatch(r"\d+([.,]\d+)?", text.strip()) or not text.strip("0., "):
        raise argparse.ArgumentTypeError(f"expected a number above 0, not {text!r}")
    return float(text.replace(",", "."))


def _positive(text: str) -> int:
    if not text.strip().isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a whole number above 0, not {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("spinbook", description="Hand out and mark assignments.")
    parser.add_argument("--version", action="version", version=f"spinbook {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    release = commands.add_parser("release", help="write the student copy of an assignment")
    grade = commands.add_parser("grade", help="mark a class's submissions", epilog=_WARNING)
    update = commands.add_parser("update", help="take in what was typed into the mark sheet")
    for command in (release, grade, update):
        command.add_argument("source", type=Path, help="the notebook with the solutions")
    release.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write it")
    grade.add_argument("submissions", type=Path, help="a folder, a zip or one notebook")
    for add in (grade.add_argument, update.add_argument):
        add("--csv", type=Path, required=True, metavar="FILE", help="the mark sheet")
        add("--feedback", type=Path, metavar="DIR", help="default: FILE_feedback")
        add("--semicolons", action="store_true", help="for Excel with decimal commas")
        add("--roster", type=Path, metavar="FILE", help="a class list or gradebook export, as CSV")
        add("--column", metavar="NAME", help="this assignment's column in the export")
        add("--points", type=_points, metavar="N", help="its maximum, if not in the export")
    whose = "whose export this is"
    grade.add_argument("--layout", type=str.lower, choices=_LAYOUTS, default="auto", help=whose)
    grade.add_argument("--student", default="", metavar="NAME", help="whose single notebook it is")
    for flag, default, unit, meaning in [
        ("--timeout", 30, "SECONDS", "time for one statement or test"),
        ("--total-timeout", 300, "SECONDS", "time for one student"),
        ("--memory", 2000, "MB", "memory for one student"),
        ("--output", 10, "MB", "output from one statement or test"),
        ("--jobs", min(os.cpu_count() or 1, 4), "N", "students marked at once"),
    ]:
        text = f"{meaning} (default: {default})"
        grade.add_argument(flag, type=_positive, default=default, metavar=unit, help=text)
    return parser
