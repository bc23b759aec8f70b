"""Finding a student's work in a notebook that has been added to, shuffled or saved elsewhere."""

import difflib
import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from ..analysis.statements import Statement, split
from ..notebook_io import PICTURE, grade_id, pictures_in
from ..release.assignment import Assignment
from ..release.install import INSTALLER
from ..release.source import is_test

_Cells = list[NotebookNode]
_Given = dict[int, NotebookNode]  # the handout's code cells, by index
_Asked = dict[int, set[str]]  # the names that each of its answer cells is to define
_MAX_CHARACTERS = 20_000
_STUB = re.compile(r"^\W*(YOUR (ANSWER|CODE) HERE|raise NotImplementedError)\W*$", re.MULTILINE)


@dataclass(frozen=True)
class StudentCell:
    """A code cell of the student's notebook."""

    index: int | None  # of the assignment's cell that it is, or None if it was added
    code: str
    labelled: bool


@dataclass
class Work:
    """What one student handed in."""

    cells: list[StudentCell]
    answered: bool = False
    doubts: list[str] = field(default_factory=list)
    written: dict[str, str] = field(default_factory=dict)  # for the questions marked by hand
    illustrated: dict[str, str] = field(default_factory=dict)  # those of them that have pictures
    files: dict[str, bytes] = field(default_factory=dict)  # modules and data beside the notebook

    def contents(self) -> tuple[str, ...]:
        """Return the code, without comments or layout, and the written answers."""
        code = [statement.normal_form for cell in self.cells for statement in split(cell.code)]
        return *code, *(self.written | self.illustrated).values()


def find_work(assignment: Assignment, notebook: NotebookNode) -> Work:
    """Match a notebook's cells to the assignment's."""
    given = {i: c for i, c in enumerate(assignment.released.cells) if c.cell_type == "code"}
    asked = asked_names(assignment)
    labels = {grade_id(cell) for cell in notebook.cells if cell.cell_type == "code"} - {""}
    work = Work([])
    for cell in notebook.cells:
        if cell.cell_type == "code" and (code := INSTALLER.sub("", cell.source)).strip():
            index = _identify(NotebookNode(cell, source=code), given, asked)
            label = "" if index is None else grade_id(given[index])
            if label in labels and label != grade_id(cell):
                index = None  # the real cell is there too, so this is a draft or an experiment
            work.cells.append(StudentCell(index, code, bool(label) and label == grade_id(cell)))
    finished = set().union(*(_finished(cell.code) for cell in work.cells))
    missing = {i: names - finished for i, names in asked.items() if names - finished}
    _add_written_answers(work, assignment, notebook)
    work.doubts = _misplaced_code(assignment, notebook, missing)
    work.doubts += _answered_twice(work, given, asked)
    typed = any(_is_attempt(cell, given, asked) for cell in work.cells)
    work.answered = typed or bool(work.doubts) or any(work.written.values())
    return work


def asked_names(assignment: Assignment) -> dict[int, set[str]]:
    """Return the names that each answer cell is to define, by the cell's index."""
    asked = {index: _defined(code) for index, code in assignment.answers.items()}
    read = [s.names.uses for c in assignment.source.cells if is_test(c) for s in split(c.source)]
    tested = set().union(*read)
    stubs = assignment.released.cells
    return {i: names & (tested | _defined(stubs[i].source)) for i, names in asked.items()}


def _identify(cell: NotebookNode, given: _Given, asked: _Asked) -> int | None:
    """Return the index of the released cell that this one is, by its label or else by its text."""
    labelled = [i for i, other in given.items() if grade_id(other) == grade_id(cell)]
    if grade_id(cell) and labelled:
        return labelled[0]
    lines = _lines(cell.source)
    same = [i for i, other in given.items() if lines and _lines(other.source) == lines]
    defining = [i for i, names in asked.items() if names & _defined(cell.source)]
    if same or len(defining) == 1:  # an answer counts wherever it was typed
        return (same + defining)[0]
    by_id = [i for i, other in given.items() if other.id == cell.id and alike(other, cell, 0.3)]
    tests = [i for i, other in given.items() if is_test(other) and alike(other, cell, 0.8)]
    return next(iter(by_id + tests), None)


def alike(first: NotebookNode, second: NotebookNode, ratio: float) -> bool:
    """Tell whether two cells share that much of their words."""
    words = first.source.split(), second.source.split()[:5000]
    matcher = difflib.SequenceMatcher(None, *words, autojunk=False)
    return matcher.quick_ratio() >= ratio and matcher.ratio() >= ratio


def _lines(code: str) -> list[str]:
    lines = (line.rstrip() for line in code.splitlines())
    return [line for line in lines if line and not line.lstrip().startswith("#")]


def _defined(code: str) -> set[str]:
    return {name for s in split(code) if not s.is_import for name in s.names.binds}


def _finished(code: str) -> set[str]:
    return {name for s in split(code) if not s.is_placeholder for name in s.names.binds}


def _is_attempt(cell: StudentCell, given: _Given, asked: _Asked) -> bool:
    """Tell whether a cell holds any of an answer. An older handout's stub is still a stub."""
    stubs = [stub for index in asked for stub in split(given[index].source)]
    wanted = set().union(*asked.values())
    handed_out = split(given[cell.index].source) if cell.index in given else ()
    old = {statement.normal_form for statement in (*handed_out, *stubs)}
    for statement in (s for s in split(cell.code) if s.normal_form not in old):
        is_code = not statement.is_import and not re.match(r"get_ipython\(|['\"]", statement.code)
        if statement.is_placeholder:
            sizes = [_size(stub) for stub in stubs if stub.names.binds == statement.names.binds]
            if _size(statement) > max(sizes, default=1):
                return True
        elif statement.names.binds & wanted or (cell.index in asked and is_code):
            return True
    return False


def _size(statement: Statement) -> int:
    """Count a function's statements, without its docstring."""
    body = getattr(statement.node, "body", [])
    values = [getattr(line, "value", None) for line in body]
    return sum(not isinstance(getattr(value, "value", None), str) for value in values)


def _answered_twice(work: Work, given: _Given, asked: _Asked) -> list[str]:
    """Name the answer cells of which there are two finished copies that differ."""
    doubts = []
    for index, names in asked.items():
        copies = [cell.code for cell in work.cells if cell.index == index and cell.labelled]
        if len({tuple(_lines(code)) for code in copies if names & _finished(code)}) > 1:
            doubts.append(f"{grade_id(given[index])} is answered more than once; the best counts")
    return doubts


def _add_written_answers(work: Work, assignment: Assignment, notebook: NotebookNode) -> None:
    """Add the student's text for each question marked by hand, or "" if there is none."""
    given = assignment.released.cells
    code = {cell.index: NotebookNode(source=cell.code) for cell in work.cells}
    for index, cell in enumerate(given):
        if (name := grade_id(cell)) in assignment.by_hand:
            cells = _answer_cells(given, index, notebook.cells) or [code.get(index, cell)]
            own = [other for other in cells if other.source.split() != cell.source.split()]
            text = _STUB.sub("", "\n\n".join(dict.fromkeys(c.source for c in own))).strip()
            work.written[name] = _shortened(text)  # a sheet has its checksum
            if pictures := [address for other in own for address in pictures_in(other)]:
                words = _shortened(PICTURE.sub("picture", text))
                work.illustrated[name] = " ".join([words, *dict.fromkeys(pictures)])


def _shortened(text: str) -> str:
    cut = "\n[The rest is in the notebook.]" if len(text) > _MAX_CHARACTERS else ""
    return text[:_MAX_CHARACTERS] + cut


def _answer_cells(given: _Cells, index: int, cells: _Cells) -> _Cells:
    """Take the cell itself, or else the one before it, and the new cells that follow."""
    starts = [n for n, cell in enumerate(cells) if _is_same(cell, given[index])]
    if not starts and index:
        starts = [n + 1 for n, c in enumerate(cells) if c.source == given[index - 1].source][:1]
    others, found = given[:index] + given[index + 1 :], []
    for start in starts:
        for cell in cells[start:]:
            known = any(_is_same(cell, other) or cell.source == other.source for other in others)
            if known and not _is_same(cell, given[index]):
                break
            found.append(cell)
    return found


def _is_same(cell: NotebookNode, other: NotebookNode) -> bool:
    if grade_id(cell):
        return grade_id(cell) == grade_id(other)
    return cell.id == other.id and not cell.id.startswith("unnamed-")


def _misplaced_code(assignment: Assignment, notebook: NotebookNode, missing: _Asked) -> list[str]:
    """Name the answers that no code cell defines, but a Markdown or raw cell seems to."""
    given = assignment.released.cells
    handed_out = {line.strip() for cell in given for line in cell.source.splitlines()} | {""}
    doubts = []
    for cell in notebook.cells:
        lines = _STUB.sub("", cell.source).splitlines()
        if cell.cell_type == "code" or all(line.strip() in handed_out for line in lines):
            continue
        kind = "Markdown" if cell.cell_type == "markdown" else "raw"
        for index, names in missing.items():
            either = "|".join(names)
            pattern = rf"^(?:(?:def|class) (?:{either})\b|(?:{either})\s*=(?!=))"
            if _is_same(cell, given[index]) or re.search(pattern, cell.source, re.MULTILINE):
                doubts.append(f"{grade_id(given[index])} is in a {kind} cell, so it was not run")
    return list(dict.fromkeys(doubts))
