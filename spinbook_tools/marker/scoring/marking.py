"""Marking one student's work with the source notebook's own tests.

The notebook runs once, from top to bottom and a statement at a time, with each test in its place.
A question is run again only to settle a doubt: ``retries.py`` has those other readings.
"""

import math
import re
from dataclasses import replace
from threading import Event
from typing import NamedTuple

from nbformat import NotebookNode

from ..analysis.statements import whole
from ..execution.kernel import Limits
from ..execution.plan import CodeStep, make_plan
from ..execution.running import PlanRun, Session
from ..marks import OK, Mark, NoteKind, Status
from ..notebook_io import grade_id
from ..release.assignment import Assignment
from ..release.source import is_test
from ..submissions.answers import Work
from . import explaining, retries

_MAX_RETRIES = 3
_WARNING = re.compile(r"^.*:\d+: \w*Warning: .*(?:\n[ \t].*)*", re.M)
_PROGRESS_BAR = re.compile(r"^.*\[\d+:\d\d.*(?:\w/s|s/\w).*", re.M)
_USES_STDERR = re.compile(r"^[^#\n]*(?:stderr|\blogging\.(?:warning|error|critical)\()", re.M)
_WARNS = re.compile(r"^[^#\n]*\bwarn\(", re.M)
_NUMPY_VALUE = re.compile(r"(?:np\.\w+|array|Fraction)\([-+\d.e, ]+\)")


class Score(NamedTuple):
    points: float
    comment: str = "Correct."  # for the student
    doubts: tuple[str, ...] = ()  # for the instructor
    may_leak: bool = False  # then the comment must come from a run without hidden tests


def mark_work(name: str, assignment: Assignment, work: Work, limits: Limits, stop: Event) -> Mark:
    """Run the work against the tests, and say in the status whatever is in doubt."""
    session, steps = Session(assignment, work, limits, stop), make_plan(assignment, work)
    run = PlanRun(session, steps, [step for step in steps if step.role == "test"])
    results = {test: _judge(run, test) for test in run.tests}
    _try_other_versions(run, results)
    _redo_leaky_comments(run, results)
    mark = Mark(name, _status(session, results), written=work.written)
    mark.comments |= work.illustrated  # no test comments on these questions
    for test, result in results.items():
        mark.points[test.place], mark.comments[test.place] = result.points, result.comment
        if result.points < assignment.points[test.place]:
            mark.failures[test.place] = explaining.summary(result.comment)
    return mark


def _judge(run: PlanRun, test: CodeStep, retried: int = 0) -> Score:
    """Score a test. If the answer may hold a forbidden result, see whether it can do without."""
    result = _read_reply(run, test)
    steps, refusal = retries.without_stored(run, test) if result.points else ([], "")
    if not refusal:
        return result
    if retried < _MAX_RETRIES:
        again = _judge(PlanRun(run.session, steps, [test]), test, retried + 1)
        if again.points >= result.points:
            return result
    doubt = f"{test.place} has 0, as it passes only with what a forbidden call stored earlier"
    comment = f"{refusal} That includes calling it earlier and keeping the result."
    return Score(0, comment, (doubt,))


def _read_reply(run: PlanRun, test: CodeStep) -> Score:
    if not (reply := run.replies.get(test)):
        return Score(0, "Not reached: the notebook ran out of time.")
    if "fault" in reply:
        return Score(0, f"Stopped ({reply['fault']}).")
    if "error" in reply:
        result = Score(0, explaining.comment(run, test), may_leak=explaining.may_leak(run, test))
    else:
        result = score(test.cell, reply.get("value", ""), reply["stderr"])
    lost = "error" in reply or result.points < run.session.assignment.points[test.place]
    causes = explaining.local_causes(run, test) if lost else []
    return result._replace(doubts=(*result.doubts, *causes))


def _try_other_versions(run: PlanRun, results: dict[CodeStep, Score]) -> None:
    """Where points were lost and the notebook holds another version, the better one counts."""

    def lost() -> list[CodeStep]:
        maxima = run.session.assignment.points
        return [t for t in run.tests if t in run.replies and results[t].points < maxima[t.place]]

    def attempt(steps: list[CodeStep], doubts: dict[CodeStep, str]) -> None:
        again = PlanRun(run.session, steps, list(doubts))
        for test, doubt in doubts.items():
            if (result := _judge(again, test)).points > results[test].points:
                results[test] = result._replace(doubts=(*result.doubts, *filter(None, [doubt])))

    found = {test: retries.without_overwriting(run.steps, test) for test in lost()}
    left_out = {step for steps, _ in found.values() for step in steps}
    doubts = {test: doubt for test, (steps, doubt) in found.items() if steps}
    attempt([step for step in run.steps if step not in left_out], doubts)
    late = [test for test in lost() if retries.has_later_version(run, test)]
    doubts = {t: f"{t.place} passes only with code from below it, which counts" for t in late}
    attempt(sorted(run.steps, key=lambda step: step.role == "test"), doubts)  # the tests go last


def _redo_leaky_comments(run: PlanRun, results: dict[CodeStep, Score]) -> None:
    """Take each comment that might leak from a new kernel, which never sees a hidden test."""
    cells = run.session.assignment.released.cells
    visible = {grade_id(cell): cell.source for cell in cells if is_test(cell)}
    cut = {test: replace(test, statement=whole(visible[test.place])) for test in run.tests}
    steps = [cut.get(step, step) for step in run.steps]
    copies = {t: cut[t] for t, result in results.items() if result.may_leak}
    again = PlanRun(run.session, steps, list(copies.values()), private=False)
    for test, copy in copies.items():
        if copy in again.replies and not {"error", "fault"} & again.replies[copy].keys():
            comment = explaining.hidden_comment(run, test)
        else:
            comment = _read_reply(again, copy).comment
        results[test] = results[test]._replace(comment=comment)


def _status(session: Session, results: dict[CodeStep, Score]) -> Status:
    faults = [f"{fault} in {step.place}" for step, fault in session.faults.items()]
    if session.out_of_time:
        faults.append(f"timeout: all cells ran for more than {session.limits.total_seconds:g} s")
    blank = not session.work.answered and not any(result.points for result in results.values())
    doubts = [doubt for result in results.values() for doubt in result.doubts if not blank]
    notes = [NoteKind.REMARK.note(fault) for fault in faults]
    notes += [NoteKind.REVIEW.note(doubt) for doubt in [*doubts, *session.work.doubts]]
    if by_hand := session.assignment.by_hand:
        notes.append(NoteKind.UNMARKED.note(", ".join(by_hand)))
    if blank and not session.work.doubts:
        notes.insert(0, NoteKind.BLANK.note("nothing is answered"))
    return Status(dict.fromkeys(notes)) or OK


def score(test_cell: NotebookNode, value: str, stderr: str) -> Score:
    """By nbgrader's rules: stderr earns nothing, a final number is partial credit, else all."""
    rest = _PROGRESS_BAR.sub("", _WARNING.sub("", stderr)).strip()
    if stderr and (_USES_STDERR if rest else _WARNS).search(test_cell.source):
        return Score(0.0, "The test reported a failure.")
    if not rest:  # a library's warning or progress bar says nothing against the answer
        return _credit(test_cell, value.strip())
    comment = "Something was written to stderr during the test, which counts as a failure."
    first = " ".join(rest.split("\n")[0].split())[:80]
    return Score(0.0, comment, (f"{grade_id(test_cell)} has 0 for writing to stderr ({first})",))


def _credit(cell: NotebookNode, result: str) -> Score:
    """Read the value of the last line. What nbgrader passes, though it looks wrong, is a doubt."""
    maximum = float(cell.metadata.nbgrader.points)
    ending = f"the test {grade_id(cell)} ends in {result[:40]}"
    if result in ("False", "np.False_") or _NUMPY_VALUE.fullmatch(result):
        advice = "use assert" if "False" in result else "use float() for credit"
        return Score(maximum, doubts=(f"{ending}, which counts as a pass; {advice}",))
    try:
        value = float(result)
    except ValueError:
        return Score(maximum)
    if math.isclose(value, maximum):
        return Score(maximum)
    if 0 <= value < maximum:
        return Score(value, f"The test gave {value:g} of {maximum:g} points.")
    doubt = f"{ending}, but a last value is partial credit, from 0 to {maximum:g}"
    return Score(maximum, doubts=(doubt,))
