"""Running a plan once, and going on in a new kernel when a statement loses the old one."""

import builtins
import re
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from ..analysis.statements import whole
from ..release.assignment import Assignment
from ..submissions.answers import Work
from .kernel import Kernel, LimitError, Limits, MemoryLimitError, start_kernel
from .plan import HIDDEN, CodeStep, called, needed

Reply = dict[str, Any]  # from kernel_driver.py, or {"fault": the status} if the kernel was lost
_QUICK_SECONDS = 0.25  # an experiment as short as this is simply repeated in a new kernel
_HURRIED_SECONDS = 2.0


@dataclass
class Session:
    """One submission's time and faults, which outlive its kernels."""

    assignment: Assignment
    work: Work
    limits: Limits
    stop: Event
    seconds: dict[CodeStep, float] = field(default_factory=dict)
    faults: dict[CodeStep, str] = field(default_factory=dict)
    spent: float = 0.0  # on the tests and what they need
    experimenting: float = 0.0  # on everything else

    @property
    def out_of_time(self) -> bool:
        return self.spent > self.limits.total_seconds


class PlanRun:
    """The replies to the steps of a plan, as far as the last of the given tests."""

    def __init__(
        self, session: Session, steps: list[CodeStep], tests: list[CodeStep], private: bool = True
    ) -> None:
        self.session, self.steps, self.tests = session, steps, tests
        self.replies: dict[CodeStep, Reply] = {}
        self._needed, names = needed(steps, {name for test in tests for name in test.uses})
        self._own_names = names & {name for step in steps if step.is_own for name in step.binds}
        self._is_first_run = not session.seconds
        self._cell_seconds: dict[int, float] = defaultdict(float)
        assignment = session.assignment
        self._shared = {n for code in assignment.answers.values() for n in whole(code).names.uses}
        self._watch = _names_to_watch(steps)
        withheld = set() if private else assignment.kept_back  # data that students lack
        data = {name: path for name, path in assignment.data.items() if name not in withheld}
        while not self._finished():
            with start_kernel(session.limits, session.stop, session.work.files | data) as kernel:
                self._run_in(kernel)

    def _finished(self) -> bool:
        return self.session.out_of_time or all(test in self.replies for test in self.tests)

    def _run_in(self, kernel: Kernel) -> None:
        self._kernel, self._defined = kernel, set(vars(builtins))
        self._done: list[CodeStep] = []
        self._ran_early: set[CodeStep] = set()
        with suppress(LimitError):  # the caller starts a new kernel
            for step in self.steps:
                if self._finished():
                    return
                repeat = step.is_own and not step.statement.is_definition and self._is_quick(step)
                if step not in self._ran_early or repeat:
                    self._run_step(step)

    def _is_quick(self, step: CodeStep) -> bool:
        return self.session.seconds.get(step, float("inf")) < _QUICK_SECONDS

    def _run_step(self, step: CodeStep) -> None:
        session, is_due = self.session, step in self.tests and step not in self.replies
        if step in session.faults:
            self.replies[step] = {"fault": session.faults[step]}
        elif step in self._needed or step.role == "provided" or is_due:
            self._fetch_missing(step)
            self._send(step, self._limit(step))
        elif step.is_own and not step.optional and (seconds := self._allowance(step)):
            self._send(step, seconds, experiment=True)

    def _limit(self, step: CodeStep) -> float:
        """Once half the time is gone, the student's statements must leave the rest to the tests."""
        limits = self.session.limits
        hurry = step.is_own and not step.statement.is_import and step not in self.session.seconds
        hurry = hurry and self.session.spent > limits.total_seconds / 2
        return min(_HURRIED_SECONDS, limits.cell_seconds) if hurry else limits.cell_seconds

    def _allowance(self, step: CodeStep) -> float:
        """Return the seconds for code that no test needs. All of it shares half the total time."""
        limits = self.session.limits
        if step in self.session.seconds or not self._is_first_run:
            return limits.cell_seconds if self._is_quick(step) else 0
        left = round(limits.total_seconds / 2 - self.session.experimenting)
        in_time = left > 0 and self._cell_seconds[id(step.cell)] < limits.cell_seconds
        return min(left, limits.cell_seconds) if in_time else 0

    def _fetch_missing(self, step: CodeStep) -> None:
        """If a name is defined only further down, as in a shuffled notebook, run that first."""
        while True:
            names = step.uses if step.role == "test" else step.statement.names.reads
            missing = called(self._done, names).keys() - self._defined
            later = [s for s in self.steps[self.steps.index(step) + 1 :] if s.role != "test"]
            later = [s for s in later if s not in self._ran_early]
            if not (setter := next((s for s in later if s.binds & missing), None)):
                return
            names = setter.binds & missing
            parts = [s for s in later if s.cell is setter.cell and s.writes & names]
            self._ran_early.update(parts)
            for part in parts:
                self._run_step(part)

    def _send(self, step: CodeStep, seconds: float, experiment: bool = False) -> None:
        session, started = self.session, time.monotonic()
        try:
            method, *arguments = self._request(step)
            reply = self._kernel.ask(method, seconds, step.statement.code, *arguments)
        except LimitError as fault:
            unneeded = [s for s in self._done if s.is_own and s not in self._needed]
            if isinstance(fault, MemoryLimitError) and unneeded and not experiment:
                session.seconds.update(dict.fromkeys(unneeded, float("inf")))  # try without them
            else:
                session.faults[step] = str(fault)
                self.replies.setdefault(step, {"fault": str(fault)})
            raise
        finally:
            taken = time.monotonic() - started
            self._cell_seconds[id(step.cell)] += taken
            session.experimenting += taken if experiment else 0
            session.spent += 0 if experiment else taken
        session.seconds[step] = taken
        self._defined = {*reply.pop("names"), *vars(builtins)}
        self._done.append(step)
        self.replies.setdefault(step, reply)

    def _request(self, step: CodeStep) -> tuple[Any, ...]:
        if step.is_own:
            matters = step in self._needed or step.uses & self._own_names
            return "own", self.steps.index(step), self._watch if matters else None
        if step.role == "provided":
            return "provided", sorted(step.asked), sorted(step.uses)
        shared, visible = self._shared | step.asked, whole(step.statement.code.split(HIDDEN)[0])
        hidden = step.binds - visible.names.binds - shared if visible.node else set()
        watch = self._watch if any(map(_has_cache, self._done)) else None
        names = dict(asked=step.asked, uses=step.uses, shared=shared, hidden=hidden)
        return "test", self.steps.index(step), watch, {k: sorted(v) for k, v in names.items()}


def _names_to_watch(steps: list[CodeStep]) -> list[str] | None:
    """Return the words that a ban in the source may name, or None if it bans nothing."""
    source = "\n".join(step.statement.code for step in steps if not step.is_own)
    words = re.findall(r"\w+", source) if "forbid" in source else []
    return sorted(set(words)) if "from_scratch" in source else None


def _has_cache(step: CodeStep) -> bool:
    """Tell whether a function may store, during one test, what a later test forbids."""
    code, names = step.statement.code, step.statement.names
    stores = re.search(r"\] *=(?!=)|setdefault|global ", code)
    keeps = names.changes_later or re.search(r"= *(\{\}|dict\(\))", code)
    return bool(step.is_own and step.statement.is_definition and stores and keeps)
