"""One student's row, in which the marker's marks meet the instructor's.

The row's memo is stored in the column ``automatic``, so it survives sorting, copying and restoring.
``maxima`` always gives the full points of each question.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ..marks import OK, Mark, NoteKind, Status
from .stored_formats import FORMAT_1_STATUS, Memo, checksum
from .tables import plain, read_number, show


class Detail(Enum):
    """The columns that follow the marks, in order and with their headings."""

    COMMENT = "comment"
    LATE = "late"
    NUMBER = "number"
    EMAIL = "email"
    ASSIGNMENT = "assignment"
    AUTOMATIC = "automatic"


class CommentOn(NamedTuple):
    question: str
    place: int | None = None  # of a column that the instructor added


# Text is "student", "score", "max_score" or a question. An instructor's own column is its position.
ColumnKey = str | Detail | CommentOn | int


@dataclass
class Row:
    cells: dict[ColumnKey, str]
    memo: Memo = field(default_factory=Memo)
    status: Status = Status()

    def __getitem__(self, column: ColumnKey) -> str:
        return self.cells.get(column, "")

    @property
    def key(self) -> str:
        """What identifies the row. It is empty if the row is no student's."""
        return self.memo.row

    def number(self, column: ColumnKey) -> float | None:
        return read_number(self[column])

    def automatic(self, column: str) -> float | None:
        return read_number(self.memo.cells.get(column, ""))

    def comments(self, question: str) -> list[str]:
        columns = [c for c in self.cells if isinstance(c, CommentOn) and c.question == question]
        return [self[column] for column in columns if self[column]]

    def is_typed(self, column: str) -> bool:
        number = self.number(column)
        return bool(self[column]) and (number is None or number != self.automatic(column))

    def is_absent(self) -> bool:
        return self.status.is_only(NoteKind.ABSENT)

    def is_settled(self) -> bool:
        """Tell whether the score can go to the gradebook. One word holds back a hand-made mark."""
        by_hand_alone = not self.memo.marked and "review" not in str(self.status).lower()
        return self.number("score") is not None and (self.status.is_trusted() or by_hand_alone)

    def take(self, mark: Mark, maxima: dict[str, float], rewritten: Collection[str] = ()) -> None:
        """Enter a new mark. Typed cells stay, but are in doubt if what they judged has changed."""
        result = str(mark.status), sorted(mark.points.items()), mark.written, maxima
        if checksum(repr(result)) == self.memo.result and not rewritten:
            return
        status, before = mark.status, self.status.lasting()
        if self.memo.marked and not mark.points:
            status = _quoting(f"these marks are for an earlier file, as the latest gave {status}")
        else:
            self._take_points(mark, maxima, rewritten)
        was_typed = self.memo.status not in ("", _status_checksum(before))
        self.set_status(status)
        if was_typed and not before.is_only(NoteKind.OK):
            self.status = _quoting(f"marked again as {status}, after you wrote: {before}")
        self.memo.result = checksum(repr(result))

    def set_status(self, status: Status) -> None:
        self.status, self.memo.status = status, _status_checksum(status)

    def _take_points(self, mark: Mark, maxima: dict[str, float], redone: Collection[str]) -> None:
        is_first = "max_score" not in self.memo.cells
        if is_first and self.number("score") == sum(mark.points.values()):
            self.cells["score"] = ""  # a total of the first release that was the marker's after all
        for column, points in {**dict.fromkeys(maxima), **mark.points}.items():
            if not self.is_typed(column):
                self.cells[column] = show(points)
            elif read_number(show(points)) != self.automatic(column) or column in redone:
                self._doubt(column)
            self.memo.cells[column] = show(points)
        if not self.is_typed("max_score"):
            self.cells["max_score"] = show(sum(maxima.values()))
        self.memo.cells["max_score"] = show(sum(maxima.values()))
        if mark.points or mark.written:
            self.memo.marked = "yes"

    def start_memo(self, maxima: dict[str, float], by_hand: Collection[str]) -> None:
        """Start a memo for a row that has none, and so cannot say which cells were typed."""
        if self.status and not FORMAT_1_STATUS.match(str(self.status)):
            self.memo.status = "typed"  # in place of a checksum, so that no status matches it
        if self.status and any(self[question] for question in maxima):
            self.memo.marked = "yes"
        tested = self._sum([question for question in maxima if question not in by_hand])
        self.memo.cells["score"] = show(tested)
        if tested is not None and self.number("score") not in (None, tested, self._sum(maxima)):
            self._doubt("score")

    def accept(self) -> None:
        """Drop the doubts over which the instructor has written ok."""
        asked = vars(self.memo).pop("asked", "")  # it is asked again if its cause remains
        if self.status.is_trusted():
            vars(self.memo).pop("doubt", "")
            self.memo.agreed = asked or self.memo.agreed

    def settle(self, maxima: dict[str, float], roster_doubt: str = "") -> None:
        """Bring the score and the status up to date with the other cells."""
        status = self.status.lasting()
        if not self.status and self.memo.status not in ("", _status_checksum(OK)):
            status = _quoting("the status was erased, so type ok if the mark is right")
        self._add_up(maxima)
        self.cells["max_score"] = self["max_score"] or show(sum(maxima.values()))
        doubts = [NoteKind.BAD_CELL.note(fault) for fault in self._faults(maxima)]
        unmarked = [question for question in maxima if not self[question]]
        begun = self.memo.marked or len(unmarked) < len(maxima)
        needs_marks = not self.is_typed("score") and not status.starts_with(NoteKind.BLANK)
        if unmarked and begun and needs_marks:
            doubts.append(NoteKind.UNMARKED.note(", ".join(unmarked)))
        if not begun and not self["score"] and status == OK:
            doubts.append(NoteKind.BAD_CELL.note("there is no mark"))
        if roster_doubt:
            doubts.append(NoteKind.UNMATCHED.note(roster_doubt))
        if doubts and status.is_only(NoteKind.OK):
            status = Status()
        self.status = Status([*doubts, *status] if status.is_trusted() else [*status, *doubts])

    def _sum(self, questions: Collection[str]) -> float | None:
        numbers = [n for question in questions if (n := self.number(question)) is not None]
        return round(sum(numbers), 4) if numbers else None

    def _add_up(self, maxima: dict[str, float]) -> None:
        for question in maxima:  # emptying a cell gives it back to the marker
            self.cells[question] = self[question] or self.memo.cells.get(question, "")
        total, typed_total = self._sum(maxima), checksum(show(self.number("score")))
        if not self.is_typed("score"):
            self.cells["score"] = show(total)
        elif total != self.automatic("score") and self.memo.total == typed_total:
            self._doubt("score")  # the marks have changed since this total was typed
        self.memo.cells["score"] = show(total)
        self.memo.total = typed_total if self.is_typed("score") else ""

    def _doubt(self, column: str) -> None:
        self.memo.doubt = "+".join(sorted({column, *self.memo.doubt.split("+")}))

    def _faults(self, maxima: dict[str, float]) -> list[str]:
        faults, total = [], sum(maxima.values())
        if self.is_typed("score"):
            maxima = maxima | {"score": max(total, self.number("max_score") or 0)}
        for column in dict.fromkeys([*maxima, "score", "max_score"]):
            number = self.number(column)
            is_nothing = column == "max_score" and total and number == 0
            if self[column] and (number is None or number < 0 or is_nothing):
                faults.append(f"{column} holds {self[column][:40]}, which is not a mark")
            elif number and number > round(maxima.get(column, number), 4):
                faults.append(f"{column} is {show(number)}, but is out of {show(maxima[column])}")
        doubted = list(filter(self.is_typed, self.memo.doubt.split("+")))
        self.memo.doubt = "+".join(doubted)
        for column in doubted:
            other = "the questions add up to" if column == "score" else "the marker now gives"
            given = self.memo.cells.get(column)
            reason = f"{other} {given}" if given else "the answer has changed"
            faults.append(f"{column} is kept at {show(self.number(column))}, but {reason}")
        return faults


def _status_checksum(status: Status) -> str:
    return checksum(plain(str(status.lasting())))


def _quoting(doubt: str) -> Status:
    """Make a doubt that may quote another status, whose later notes keep their own kinds."""
    return Status.read(NoteKind.REVIEW.note(doubt).text)
