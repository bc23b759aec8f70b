"""A sheet and its record, open for new marks. Nothing that was typed into the sheet is lost."""

import itertools
import shutil
from argparse import Namespace
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from ..marks import OK, Mark, NoteKind, Status
from ..notebook_io import GradingError
from ..release.assignment import Assignment
from ..submissions.answers import asked_names
from .people import plain_id
from .record import MarkEntry, Record
from .roster import Found, Roster
from .rows import Detail, Row
from .sheet import OtherSheet, Sheet
from .stored_formats import Memo, owners_of_pages, read_format_1_pages
from .tables import plain, show


class Markbook:
    """The rows of a sheet, with the marker's record of each."""

    def __init__(self, assignment: Assignment, options: Namespace) -> None:
        self.path: Path = options.csv
        if self.path.suffix.lower() in (".ipynb", ".zip", ".xlsx", ".xls") or self.path.is_dir():
            raise GradingError(f"--csv must name a file such as marks.csv, not {self.path}")
        self.feedback: Path = options.feedback or self.beside("_feedback")
        self.record_path = self.path.with_name(self.path.name + ".record")
        self.assignment, self.maxima = assignment, assignment.points
        self.sheet, self._semicolons = Sheet(self.path, assignment), options.semicolons
        self.record, self.roster = Record(self.sheet.label), Roster([])
        self._asks = sorted(set().union(*asked_names(assignment).values()))
        self._saved = b""  # the sheet as we last wrote it

    def beside(self, ending: str) -> Path:
        return self.path.with_name(self.path.stem + ending)

    def load(self, names: Collection[str] = ()) -> None:
        """Read the sheet, if there is one, and raise OtherSheet if it is not this assignment's."""
        if not self.path.exists():
            return
        sheet = Sheet(self.path, self.assignment)
        record = Record.read(self.record_path, sheet.label)
        known = [*names, *(entry.mark.student for entry in record.entries.values())]
        sheet.read(known, record.assignment)
        has_memos = any(row[Detail.AUTOMATIC] for row in sheet.students)
        if record.assignment != sheet.label and not has_memos:
            raise OtherSheet(f"{sheet.path} is the sheet of {record.assignment}")
        asks = record.settings.get("asks") if record.assignment == sheet.label else None
        if asks and set(asks).isdisjoint(self._asks):  # as with ps1/problem1 and ps2/problem1
            problem = f"{sheet.path} is the sheet of another {sheet.label}"
            raise GradingError(f"{problem}, which asks for {asks[0]}. Choose another --csv")
        old = {} if record.entries else self._old_marks(sheet)
        usual = {row.automatic("max_score") for row in sheet.students}
        for row in sheet.students:
            if row.is_absent() and row.number("max_score") in usual:
                row.cells["max_score"] = ""  # it was not typed, so it follows the source
            self._recall(row, record, old)
            row.settle(self.maxima)
        self.sheet, self.record = sheet, replace(record, assignment=sheet.label)

    def pages_folder(self) -> Path:
        """Return the feedback folder, or one beside it if that holds another assignment's pages."""
        folder = self.feedback
        is_ours = owners_of_pages(folder) <= {self.assignment.title, self.sheet.label}
        return folder if is_ours else folder.with_name(f"{self.assignment.name}_{folder.name}")

    def _old_marks(self, sheet: Sheet) -> dict[str, Mark]:
        names = {row["student"] for row in sheet.students if not row[Detail.AUTOMATIC]}
        pages = read_format_1_pages(self.feedback) if names else []
        titles = {title for title, mark in pages if mark.student in names}
        if titles and self.assignment.title not in titles:
            raise OtherSheet(f"{sheet.path} is the sheet of {min(titles)}")
        return {mark.student: mark for title, mark in pages if title == self.assignment.title}

    def _recall(self, row: Row, record: Record, old: dict[str, Mark]) -> None:
        """Mend a name that an encoding has spoilt, and find out what was automatic."""
        if row["student"] in old:
            record.entries[row.key] = MarkEntry(old[row["student"]])
        entry = record.entries.get(row.key)
        spoilt = "?" in row["student"] or "\ufffd" in row["student"]
        if entry and spoilt and plain(row["student"]) == plain(entry.mark.student):
            row.cells["student"] = entry.mark.student
        if row.memo != Memo(row.key):
            row.accept()
            if row.memo.marked and not entry:  # the record is lost, so no number counts as typed
                record.entries[row.key] = MarkEntry(Mark(row["student"]), row["student"], "plain")
        elif entry:
            unedited = Row({}, row.memo)  # entering the mark in an empty row fills in the memo
            unedited.take(entry.mark, self.maxima)
            points = entry.mark.points
            row.memo.cells["score"] = show(sum(points.values()) if points else None)
        else:
            row.start_memo(self.maxima, self.assignment.by_hand)

    def entry(self, row: Row) -> MarkEntry:
        return self.record.entries.get(row.key) or MarkEntry(Mark(row["student"]))

    def look_up(self, row: Row) -> Found:
        """Find a row on the class list. Its number alone settles that only if it was typed."""
        entry = self.entry(row)
        number = row[Detail.NUMBER] or entry.number
        layout = "" if entry.source and plain_id(number) != plain_id(entry.number) else entry.layout
        return self.roster.find(row["student"], number, row[Detail.EMAIL], layout)

    def enter(self, key: str, entry: MarkEntry, doubts: list[str]) -> None:
        """Put a new mark in its row."""
        if self._saved and self.path.exists() and self.path.read_bytes() != self._saved:
            self.load()  # it was saved from a spreadsheet while the marking went on
        row, mark = self.sheet.row(key, entry.mark.student), entry.mark
        old, notes = self.entry(row), [] if mark.status == OK else list(mark.status)
        if not row.memo.marked and row.number("max_score") in (None, sum(self.maxima.values())):
            row.cells["max_score"] = self.sheet.usual_maximum()
        reviews = [NoteKind.REVIEW.note(doubt) for doubt in doubts]
        reviews += [note for note in row.status if note.kind is NoteKind.TWIN]
        if reviews and mark.status.starts_with(NoteKind.BLANK):  # a trusted note must not lead
            reviews.append(notes.pop(0))
        was = old.mark if old.source else mark  # format 1 did not keep the written answers
        rewritten = [q for q, text in mark.written.items() if was.written.get(q) != text]
        drawn = [q for q in mark.written if q in was.comments]  # these hold the pictures
        rewritten += [q for q in drawn if was.comments[q] != mark.comments.get(q)]
        row.take(replace(mark, status=Status(notes + reviews) or OK), self.maxima, rewritten)
        row.settle(self.maxima)
        for detail in Detail.NUMBER, Detail.EMAIL, Detail.LATE:
            before, new = getattr(old, detail.value), getattr(entry, detail.value)
            if new and new != before and row[detail] in ("", before):  # or else it was typed
                row.cells[detail] = new
            setattr(entry, detail.value, new or before)
        if old.number and entry.layout == "plain":
            entry.layout = old.layout
        entry.upload = entry.upload or old.upload
        kept = old.mark if old.mark.points and not mark.points else mark
        entry.mark = replace(kept, student=old.mark.student)
        entry.files = [files for files in old.files if files not in entry.files] + entry.files
        self.record.entries[key] = entry

    def back_up(self) -> Path | None:
        """Copy the sheet to marks.csv.1.bak, marks.csv.2.bak, ..."""
        names = (Path(f"{self.path}.{number}.bak") for number in itertools.count(1))
        unused = next(name for name in names if not name.exists())
        return Path(shutil.copy2(self.path, unused)) if self.path.exists() else None

    def save(self) -> None:
        if self._semicolons:
            self.sheet.separator = ";"
        self.sheet.write()
        self.record.settings["asks"] = self._asks
        self.record.write(self.record_path)
        self._saved = self.path.read_bytes()
