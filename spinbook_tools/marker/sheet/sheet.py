"""The mark sheet as a file, with whatever rows, columns and order the instructor has given it."""

import itertools
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from statistics import multimode

from ..marks import Status
from ..notebook_io import GradingError
from ..release.assignment import Assignment
from .people import words
from .rows import ColumnKey, CommentOn, Detail, Row
from .stored_formats import Memo, checksum
from .tables import as_text, from_text, is_footer, no_formula, plain, read_table, show, write_table

_FIRST = ("student", "score", "max_score", "status")
_KEPT_AS_TEXT = ("student", Detail.LATE, Detail.NUMBER, Detail.EMAIL, Detail.ASSIGNMENT)


class OtherSheet(GradingError):
    """The file is not a mark sheet of this assignment."""


class Sheet:
    """Rows, and the heading of each column in order."""

    def __init__(self, path: Path, assignment: Assignment) -> None:
        self.path, self.assignment, self.separator = path, assignment, ","
        self.label = f"{assignment.name}: {assignment.title}"
        self.rows: list[Row] = []
        self.above: list[list[str]] = []  # a title, say, over the headings
        self.headings = self._own_headings()

    @property
    def students(self) -> list[Row]:
        return [row for row in self.rows if row.key]

    def row(self, key: str, name: str) -> Row:
        """Return the row with this key, adding it after the last student if need be."""
        for row in self.rows:
            if row.key == key:
                return row
        place = max((i + 1 for i, row in enumerate(self.rows) if row.key), default=0)
        self.rows.insert(place, Row({"student": name}, Memo(key)))
        return self.rows[place]

    def add(self, name: str, detail: str, status: Status) -> Row:
        """Add a row. If the name is taken, put the detail after it, or failing that a count."""
        taken = {key for row in self.students for key in (row.key, checksum(row["student"]))}
        extras, free = itertools.chain(filter(None, [detail]), itertools.count(2)), name
        while checksum(free) in taken:
            free = f"{name} ({next(extras)})"
        row = self.row(checksum(free), free)
        row.set_status(status)
        row.settle(self.assignment.points)
        return row

    def usual_maximum(self) -> str:
        """Return the commonest max_score of the marked rows, and the highest of those that tie."""
        marked = [row for row in self.students if row.memo.marked]
        typed = [row.is_typed("max_score") and row.number("max_score") for row in marked]
        total = sum(self.assignment.points.values())
        return show(max(multimode(number or total for number in typed), default=total))

    def _own_headings(self) -> dict[ColumnKey, str]:
        questions = self.assignment.points
        headings: dict[ColumnKey, str] = {column: column for column in (*_FIRST, *questions)}
        headings |= {CommentOn(name): f"{name} comment" for name in self.assignment.by_hand}
        for detail in Detail:
            is_taken = detail.value in map(plain, questions)
            headings[detail] = f"{detail.value} (sheet)" if is_taken else detail.value
        return headings

    def read(self, names: Collection[str], recorded: str) -> None:
        """Load the file, given some students who may be in it, and the label in its record."""
        table, separator = read_table(self.path, names)
        if not table:
            return
        found = [set(map(plain, row)) & set(map(plain, _FIRST)) for row in table]
        top = next((i for i, headings in enumerate(found) if len(headings) > 1), None)
        if top is None:
            raise OtherSheet(f"{self.path} is not a mark sheet")
        headings = self._columns(list(map(from_text, table[top])))
        lines = [cells for cells in table[top + 1 :] if cells != table[top]]
        rows = [Row(dict(zip(headings, map(from_text, cells), strict=True))) for cells in lines]
        for row in rows:
            row.status = Status.read(row.cells.pop("status", ""))
        self._check(headings, rows, recorded)
        self._identify(rows)
        self.headings = headings | {k: v for k, v in self.headings.items() if k not in headings}
        self.rows, self.above, self.separator = rows, table[:top], ";" if separator == ";" else ","
        for column in [c for c in headings if isinstance(c, int) and any(row[c] for row in rows)]:
            if "comment" in plain(headings[column]):
                print(f"No page shows '{headings[column]}', as it names no single question.")

    def _columns(self, headings: list[str]) -> dict[ColumnKey, str]:
        """Name our columns whatever their case, and number the instructor's own."""
        free = self._own_headings()
        columns: list[ColumnKey] = [self._added(*pair) for pair in enumerate(headings)]
        for tidy in str, _singular:
            for place, heading in enumerate(headings):
                same = [column for column in free if tidy(free[column]) == tidy(heading)]
                if len(same) == 1 and columns[place] not in self.headings:
                    columns[place] = same[0]
                    del free[same[0]]
        return dict(zip(columns, headings, strict=True))

    def _added(self, place: int, heading: str) -> ColumnKey:
        """A column such as "q1 comment" is for the question q1, or else for q1_ladder."""
        names, text = self.assignment.points, _singular(heading)
        found = [name for name in names if plain(f"{name} comment") == text]
        found = found or [name for name in names if plain(name.split("_")[0] + " comment") == text]
        return CommentOn(found[0], place) if len(found) == 1 else place

    def _check(self, columns: Collection[ColumnKey], rows: list[Row], recorded: str) -> None:
        """Refuse the sheet of another assignment."""
        name, maxima = self.assignment.name, self.assignment.points
        labels = {row[Detail.ASSIGNMENT] for row in rows if row[Detail.AUTOMATIC]} - {""}
        for label in labels:
            if label != self.label and plain(label) == plain(recorded):
                label = recorded  # an encoding may have spoilt its other letters
            if words(label) == words(self.label):
                continue
            its_name, _, its_title = label.partition(": ")
            problem = f"{self.path} is the sheet of {label}"
            if words(its_name) != words(name) and words(its_title) != words(self.assignment.title):
                raise OtherSheet(problem)
            raise GradingError(
                f"{problem}, and this is {self.label}. Choose another --csv or, if they are the "
                "same assignment, put the new name in the column 'assignment'"
            )
        if not labels:
            totals = {show(row.number("max_score")) for row in rows} - {""}
            has_other_total = totals and show(sum(maxima.values())) not in totals
            if has_other_total or not set(maxima) <= set(columns):
                raise OtherSheet(f"{self.path} has other questions or points than {name}")
        if "student" not in columns:
            raise GradingError(f"{self.path} has lost its column 'student'; put that heading back")

    def _identify(self, rows: list[Row]) -> None:
        """Give each row its memo: by name if possible, or else the one that stands in it."""
        own = [Memo.read(row[Detail.AUTOMATIC]) for row in rows]
        memos = {memo.row: memo for memo in own if memo.row}
        for row in rows:
            row.memo = memos.pop(checksum(row["student"]), Memo())
        for row, memo in zip(rows, own, strict=True):
            if not row.key:
                row.memo = memos.pop(memo.row, Memo())
            if not row.key and row["student"] and not is_footer(row["student"]):
                row.memo = Memo(checksum(row["student"]))
        counts = Counter(row.key for row in rows)
        for row in rows:
            if row.key and counts[row.key] > 1:
                raise GradingError(f"{self.path} has two rows for {row['student']}; keep one")

    def write(self) -> None:
        """Save, with the byte-order mark that tells Excel it is UTF-8."""
        for row in self.students:
            row.cells[Detail.AUTOMATIC] = str(row.memo)
            row.cells[Detail.ASSIGNMENT] = self.label
        marks = {"score", "max_score", *self.assignment.points}
        lines = [[no_formula(cell) for cell in line] for line in self.above]
        lines.append([as_text(heading) for heading in self.headings.values()])
        lines += [[self._cell(row, c, c in marks) for c in self.headings] for row in self.rows]
        write_table(self.path, lines, self.separator, "utf-8-sig")

    def _cell(self, row: Row, column: ColumnKey, is_mark: bool) -> str:
        if column == "status":
            return as_text(str(row.status))
        if is_mark and row.number(column) is not None:
            return show(row.number(column)).replace(".", "," if self.separator == ";" else ".")
        return as_text(row[column]) if column in _KEPT_AS_TEXT else no_formula(row[column])


def _singular(heading: str) -> str:
    return re.sub("comments$", "comment", plain(heading))
