"""Choosing the one piece of work among the files that a student handed in."""

import re
import sys
from contextlib import suppress
from typing import Any

from nbformat import NotebookNode

from ..analysis.statements import split
from ..notebook_io import GradingError, TooLarge, grade_id, read_notebook, stamp, title_of
from ..release.assignment import Assignment
from ..release.source import is_test
from .answers import Work, alike, asked_names, find_work
from .files import File, is_notebook, members

_MAX_FILES, _MAX_BYTES = 500, 100_000_000  # of the modules and data beside a notebook
_UNSAFE = re.compile(r'^\.|[. ]$|[\x00-\x1f<>:"/\\|?*]|^(con|prn|aux|nul|(com|lpt)\d)(\.|$)', re.I)
_RESERVED = {name.lower() for name in sys.stdlib_module_names} | {"spinbook", "qiskit"}
_CHECKING = re.compile(r"^\s*(assert\b|expect\w*\(|check\(|confirm\()", re.MULTILINE)


def choose_work(assignment: Assignment, uploads: list[File]) -> Work:
    """Return the one piece of work among a student's files, or raise the reason as a status."""
    files, notebooks, unread = _read_all(uploads)
    works = {file: find_work(assignment, notebook) for file, notebook in notebooks.items()}
    certain = {file: _recognise(assignment, notebooks[file], work) for file, work in works.items()}
    found = [file for file in works if certain[file] is not None]
    attempts = [file for file in found if works[file].answered]
    attempts = [file for file in attempts if certain[file]] or attempts
    if len({works[file].contents() for file in attempts}) > 1:
        names = ", ".join(file.name for file in attempts)
        raise GradingError(f"several files: {names} hold different answers; keep one")
    problems = [f"{file.name}: {error}" for file, error in unread.items()]
    if unread and not attempts:
        large = any(isinstance(error, TooLarge) for error in unread.values())
        raise GradingError(f"{'too large' if large else 'corrupt'}: {'; '.join(problems)}")
    if notebooks and not found:
        titles = {file: stamp(n).get("title") or title_of(n) for file, n in notebooks.items()}
        others = (f"{file.name} is {titles[file] or 'not this one'!s:.80}" for file in titles)
        raise GradingError(f"wrong assignment: {'; '.join(others)}")
    if not found:
        names = ", ".join(file.name for file in uploads if file.name)
        raise GradingError(f"no notebook: found {names[:200] or 'nothing'}")
    work = works[chosen := (attempts or found)[0]]
    work.doubts += [f"could not read {problem}" for problem in problems]
    if not certain[chosen]:
        work.doubts.append(f"{chosen.name} has little of this assignment, and may be another")
    _add_files(work, chosen.parts[:-1], files)
    return work


def _read_all(uploads: list[File]) -> tuple[list[File], dict[File, Any], dict[File, GradingError]]:
    """Return all the files, with the notebooks among them, and whatever cannot be read."""
    files, notebooks, unread = [], {}, {}
    for upload in uploads:
        try:
            files += members(upload)
        except GradingError as error:
            unread[upload] = error
    for file in filter(is_notebook, files):
        try:
            notebooks[file] = read_notebook(file.read())
        except GradingError as error:
            unread[file] = error
    return files, notebooks, unread


def _recognise(assignment: Assignment, notebook: NotebookNode, work: Work) -> bool | None:
    """Return True if it is this assignment, False if it may be, and None if it is not."""
    given, asked = assignment.released.cells, set().union(*asked_names(assignment).values())
    found, title = stamp(notebook), title_of(notebook)
    same = found.get("assignment") == assignment.name or found.get("title") == assignment.title
    if found and not same:  # the file name or the title may have changed, but not both
        return None
    ours, theirs = ({grade_id(c) for c in cells} - {""} for cells in (given, notebook.cells))
    defined = asked & {n for cell in work.cells for s in split(cell.code) for n in s.names.binds}
    tests = [cell for cell in given if is_test(cell) and split(cell.source)]
    has_test = any(alike(test, cell, 0.8) for test in tests for cell in notebook.cells)
    if not (defined or has_test or ours & theirs or any(work.written.values())):
        return None
    if found or title == assignment.title:
        return True
    if len(theirs - ours) > len(theirs & ours):
        return None
    if 2 * len(defined) > len(asked) or (has_test and defined):
        return True
    checks = sum(bool(_CHECKING.search(cell.code)) for cell in work.cells if cell.index is None)
    return None if title and not has_test and (checks > 1 or not defined) else False


def _add_files(work: Work, home: tuple[str, ...], files: list[File]) -> None:
    """Add the modules and data, with their paths from the notebook's folder. Modules come first."""
    room = _MAX_BYTES
    files.sort(key=lambda file: (not file.name.endswith(".py"), file.parts[: len(home)] != home))
    for file in files[:_MAX_FILES]:
        parts = file.parts[len(home) :] if file.parts[: len(home)] == home else (file.name,)
        if ".ipynb" in file.name.lower() or not _is_safe(parts):
            continue
        with suppress(GradingError):  # if it is needed, the line that opens it will say so
            if len(data := file.read()) <= room:
                work.files.setdefault("/".join(parts), data)
                room -= len(data)


def _is_safe(parts: tuple[str, ...]) -> bool:
    """A name must be plain on every system, and must not hide a module that we rely on."""
    if not parts or any(not part or _UNSAFE.search(part) for part in parts):
        return False
    is_module = parts[-1].lower().endswith((".py", ".pyc", ".pyd", ".so"))
    return not (is_module and parts[0].split(".")[0].lower() in _RESERVED)
