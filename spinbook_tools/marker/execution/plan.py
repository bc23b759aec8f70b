"""The order of marking: the student's statements, among the source's own cells and tests."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, Literal

from ..analysis.scopes import ANY_NAME, with_originals
from ..analysis.statements import Statement, split, whole
from ..notebook_io import grade_id
from ..release.assignment import Assignment
from ..release.source import is_test
from ..submissions.answers import StudentCell, Work, asked_names

HIDDEN = "BEGIN HIDDEN TESTS"
# Code that may matter to an answer in ways that its names do not show.
_SIDE_EFFECT = re.compile(
    r"sys\.path|chdir|seed\(|exec\(|globals\(|write|save|dump\(|magic\('(run|cd)'"
)
_SETS_ATTRIBUTE = re.compile(r"^\s*(\w+)\.\w+(?:\[.*\])? *=(?!=)", re.MULTILINE)


@dataclass(eq=False)
class CodeStep:
    """One statement, or a whole test."""

    statement: Statement
    role: Literal["answer", "added", "provided", "test"]
    place: str  # the name of its cell, for the status
    cell: Any = None  # the source's or the student's, and the same for all its statements
    optional: bool = False  # it may be left over from an older handout, so runs only if needed
    asked: set[str] = field(default_factory=set)  # what the source takes from the student here
    writes: set[str] = field(default_factory=set)  # the names that it may set or change

    @property
    def is_own(self) -> bool:
        return self.role in ("answer", "added")

    @property
    def binds(self) -> set[str]:
        return self.statement.names.binds

    @property
    def uses(self) -> set[str]:
        """The names that it reads. For a test, not those that it sets for itself."""
        own = self.binds - self.asked if self.role == "test" else set()
        return self.statement.names.uses - own


def make_plan(assignment: Assignment, work: Work) -> list[CodeStep]:
    """Go from top to bottom, putting back any cell that is missing or comes too late."""
    asked = _asked_by_then(assignment)
    waiting = list(asked)  # the indices of the source's code cells
    first = {cell.index: cell for cell in reversed(work.cells)}
    steps: list[CodeStep] = []

    def take(index: int) -> None:
        waiting.remove(index)
        steps.extend(_steps(assignment, index, first.get(index), asked[index]))

    for cell in work.cells:
        if cell.index is not None and cell.index in waiting:
            is_answer = cell.index in assignment.answers
            while waiting[0] < cell.index and not (is_answer and waiting[0] in first):
                take(waiting[0])
            take(cell.index)
        elif cell.index is None or cell is not first[cell.index]:
            steps.extend(_own_steps(assignment, cell))
    for index in list(waiting):
        take(index)
    steps = _without_placeholders(steps, assignment)
    _add_writes(steps)
    return steps


def needed(steps: list[CodeStep], names: Iterable[str]) -> tuple[set[CodeStep], set[str]]:
    """Return the steps that may affect these names, and all the names that they use."""
    found: set[CodeStep] = set()
    names = {*names, ANY_NAME}
    while more := [step for step in steps if step not in found and step.writes & names]:
        found.update(more)
        names.update(*(step.uses for step in more))
    return found, names - {ANY_NAME}


def _asked_by_then(assignment: Assignment) -> dict[int, set[str]]:
    """A name is the student's from the answer that sets it, until a provided cell sets it again."""
    asked, provided, result = set[str](), set[str](), {}
    for index, cell in enumerate(assignment.source.cells):
        if cell.cell_type != "code":
            continue
        names = {name for s in split(cell.source) for name in s.names.binds}
        imports = {name for s in split(cell.source) if s.is_import for name in s.names.binds}
        result[index] = set(asked)
        if index in assignment.answers:
            asked |= names - (imports & provided)
        elif not is_test(cell):
            asked, provided = asked - names, provided | names
    return result


def _steps(
    assignment: Assignment, index: int, own: StudentCell | None, asked: set[str]
) -> list[CodeStep]:
    """Return the steps for one of the assignment's cells, with whatever the student typed in it."""
    cell, place = assignment.source.cells[index], _place(assignment, index)
    typed = _own_steps(assignment, own) if own else []
    if index in assignment.answers:
        return typed
    if not is_test(cell):
        provided = [CodeStep(s, "provided", place, cell, asked=asked) for s in split(cell.source)]
        return _interleaved(provided, typed, own.code if own else "")
    test = CodeStep(whole(cell.source), "test", place, cell, asked=asked)
    released = split(assignment.released.cells[index].source)
    checks = {s.normal_form for s in released if not (s.is_definition or s.is_import)}
    above = list(takewhile(lambda s: s.normal_form not in checks, split(own.code if own else "")))
    before = [step for step in typed if step.statement in above or step.statement.is_import]
    return [*before, test, *(step for step in typed if step not in before)]


def _interleaved(provided: list[CodeStep], typed: list[CodeStep], code: str) -> list[CodeStep]:
    """Put what a student typed into a provided cell above the lines that it was typed above."""
    places = {step.statement.normal_form: place for place, step in enumerate(provided)}
    steps, waiting, place = list(provided), list(typed), len(provided)
    for statement in reversed(split(code)):
        if waiting and statement.normal_form == waiting[-1].statement.normal_form:
            steps.insert(place, waiting.pop())
        else:
            place = min(place, places.get(statement.normal_form, place))
    return steps


def _own_steps(assignment: Assignment, cell: StudentCell) -> list[CodeStep]:
    if cell.index is None:
        return [CodeStep(s, "added", "an added cell", cell) for s in split(cell.code)]
    given, place = assignment.released.cells[cell.index], _place(assignment, cell.index)
    if cell.index in assignment.answers:
        return [CodeStep(s, "answer", place, cell) for s in split(cell.code)]
    handed_out = {statement.normal_form for statement in split(given.source)}
    typed = [s for s in split(cell.code) if s.normal_form not in handed_out]
    return [CodeStep(s, "added", place, cell, optional=is_test(given)) for s in typed]


def _place(assignment: Assignment, index: int) -> str:
    return grade_id(assignment.source.cells[index]) or f"cell {index + 1}"


def _without_placeholders(steps: list[CodeStep], assignment: Assignment) -> list[CodeStep]:
    """An abandoned stub must not replace an answer that was finished somewhere else."""
    stubs = {step for step in steps if step.is_own and step.statement.is_placeholder}
    real = [step for step in steps if step.is_own and step not in stubs]
    asked = Counter(name for names in asked_names(assignment).values() for name in names)
    kept = list(steps)
    for stub in stubs:
        is_reused = any(asked[name] > 1 for name in stub.binds)  # by another question
        others = [s for s in real if s.place == stub.place or not is_reused]
        if any(stub.binds & (s.binds - s.statement.names.reads) for s in others):
            kept.remove(stub)
    return kept


def _add_writes(steps: list[CodeStep]) -> None:
    """A statement writes what it sets or changes, and whatever the functions that it calls do."""
    modules, aliases = imported(steps), set[tuple[str, str]]()
    for number, step in enumerate(steps):
        aliases |= step.statement.names.aliases
        changes = set(step.statement.names.changes)
        for setter in called(steps[:number], step.statement.names.reads).values():
            changes |= setter.statement.names.changes_later if setter else set()
        changes = with_originals(changes, aliases)
        step.writes = step.binds | (changes - modules)
        code = step.statement.code
        has_side_effect = modules & set(_SETS_ATTRIBUTE.findall(code)) or _SIDE_EFFECT.search(code)
        if has_side_effect and step.role != "test" and not step.statement.is_definition:
            step.writes.add(ANY_NAME)


def imported(steps: list[CodeStep]) -> set[str]:
    """Return the names that imports set."""
    return {name for step in steps if step.statement.is_import for name in step.binds}


def called(steps: list[CodeStep], names: Iterable[str]) -> dict[str, CodeStep | None]:
    """Follow names into the functions that they stand for. Give the step that last set each."""
    latest = {name: step for step in steps for name in step.binds}
    found: dict[str, CodeStep | None] = {}
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            step = found[name] = latest.get(name)
            waiting += step.uses if step else ()
    return found
