"""The marks that go back to Canvas or Moodle. The page on marking names the sources."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..notebook_io import GradingError
from ..sheet.markbook import Markbook
from ..sheet.people import Person, in_order, words
from ..sheet.roster import People, Roster
from ..sheet.rows import Detail, Row
from ..sheet.stored_formats import checksum
from ..sheet.tables import no_formula, read_number, show, write_table

_CANVAS = (  # its import needs these spellings, in this order
    *("Student", "LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID"),
    *("Integration ID", "Root Account", "Section"),
)
_DRAFT = re.compile("((?! - ).)*[(（]")  # in every language, "Draft (not submitted)"
_WHERE = {
    "canvas": "in Canvas, under Grades, Import",
    "worksheet": "in Moodle, with the assignment's Upload grading worksheet, before the feedback "
    'zip. For a second upload in a language other than English, tick "Allow updating records…"',
    "gradebook": "in Moodle, under Grades, Import, CSV file, matching users by email address",
}


class GradeColumn(NamedTuple):
    """The column that takes the marks, and its maximum if that is known."""

    place: int
    maximum: float | None

    def mark(self, row: Row) -> float:
        """Return a row's score on this column's scale. A bonus fills it up to the maximum."""
        score, out_of = row.number("score") or 0, row.number("max_score")
        return round(min(score / out_of, 1) * (self.maximum or out_of) if out_of else score, 2)


def find_column(book: Markbook) -> GradeColumn:
    """Find this assignment's column in the export, or say how to name it."""
    roster, column = book.roster, book.record.settings.get("column", "")
    if roster.kind == "worksheet":
        if not (place := roster.grade_place):
            raise GradingError("the worksheet has no maximum grade; the assignment must use points")
        return GradeColumn(place, read_number(roster.people[0].cells[place + 1]))
    pattern = r".+ \(\d+\)" if roster.kind == "canvas" else r"(?!.* total \().+ ?\(.+\)"
    places = [i for i, text in enumerate(roster.headings) if re.fullmatch(pattern, text)]
    places = [i for i in places if i >= roster.after_names or roster.kind == "canvas"]
    places = [i for i in places if roster.headings[i].endswith("(Real)")] or places
    names = book.assignment.name, book.assignment.title
    wanted = set(map(words, [column] if column else [*names, names[1].split(": ", 1)[-1]]))
    bare = [re.sub(r"^Assignment: | ?\([^()]+\)$", "", heading) for heading in roster.headings]
    found = [i for i in places if wanted & {words(roster.headings[i]), words(bare[i])}]
    if column and not found:
        part = f" {' '.join(words(column))} "
        found = [i for i in places if part in f" {' '.join(words(roster.headings[i]))} "]
    elif not column:  # never over any marks, and only in Canvas just for being the only one
        found = found or (places if roster.kind == "canvas" and len(places) == 1 else [])
        found = [] if any(p.cells[i].strip("-") for p in roster.people for i in found) else found
    if len(found) != 1:
        choice = "; ".join(roster.headings[place] for place in found or places) or "it has none"
        raise GradingError(f"name this assignment's column in the export with --column: {choice}")
    stated = roster.points_possible and read_number(roster.points_possible[found[0]])
    return GradeColumn(found[0], stated or book.record.settings.get("out_of"))


def write_upload(book: Markbook, people: People) -> list[str]:
    """Write the settled marks for the platform, and return what the instructor should know."""
    if book.roster.kind == "list":
        return ["No file to import: for that, --roster must be Canvas's or Moodle's own export"]
    (path := book.beside("_upload.csv")).unlink(missing_ok=True)
    try:
        roster, target = book.roster, find_column(book)
    except GradingError as problem:
        return [f"No file to import yet. Run spinbook update, and {problem}"]
    rows, doubts = dict[Person, Row](), []
    for row in [row for row in book.sheet.students if row.is_settled() and row.key in people]:
        doubt = ", and ".join(_conflicts(roster, target, people[row.key], row))
        if doubt and checksum(doubt) != row.memo.agreed:  # or else the instructor has overruled it
            row.memo.asked = checksum(doubt)
            row.settle(book.maxima, doubt)
            doubts.append(f"Held back, as on the class list {doubt}")
        else:
            rows |= dict.fromkeys(people[row.key], row)
    write_table(path, _table(roster, target, rows))
    where = f"in '{roster.headings[target.place]}'. Import it {_WHERE[roster.kind]}"
    notes = dict.fromkeys(_remarks_on_scale(target, rows))
    return [f"Wrote {path}, with {len(rows)} {where}.", *notes, *doubts]


def _conflicts(roster: Roster, target: GradeColumn, team: list[Person], row: Row) -> Iterator[str]:
    """Say what the export holds that this row's mark would wipe out."""
    for person in team:
        held, mark = person.cells[target.place], target.mark(row)
        if held.strip("-") and read_number(held) != mark:
            yield f"{person.name} has {held} already, so type ok to replace it by {mark:g}"
        for status in roster.statuses(person):
            if _DRAFT.match(status) and not in_order(status, row["student"]):  # or a team's name
                yield f"{person.name} has the status {status}, so type ok to upload it anyway"


def _remarks_on_scale(target: GradeColumn, rows: dict[Person, Row]) -> Iterator[str]:
    for person, row in rows.items():
        if (out_of := row.number("max_score") or 0) != (target.maximum or out_of):
            yield f"Marks out of {show(out_of)} are scaled to {show(target.maximum)}."
        if (row.number("score") or 0) > out_of:
            yield f"{person} has a bonus above the maximum, and gets the maximum."
    if target.maximum is None:
        yield "The export gives no maximum, so marks are not scaled; --points sets one."


def _table(roster: Roster, target: GradeColumn, rows: dict[Person, Row]) -> list[list[str]]:
    """Other students and other assignments are left out: Canvas reads an empty cell as a change."""
    kept = dict(enumerate(roster.headings))
    if roster.kind == "canvas":
        kept = {place: text for text in _CANVAS if (place := roster.place(text)) is not None}
    elif roster.kind == "gradebook":
        first_mark = next(i for i, text in kept.items() if i >= roster.after_names and "(" in text)
        kept = dict(enumerate(roster.headings[:first_mark]))
    kept[target.place] = roster.headings[target.place]
    lines = [roster.points_possible] if roster.points_possible else []
    lines += [_line(roster, target, person, row) for person, row in rows.items()]
    table = [list(kept.values()), *([line[place] for place in kept] for line in lines)]
    return [list(map(no_formula, line)) for line in table]


def _line(roster: Roster, target: GradeColumn, person: Person, row: Row) -> list[str]:
    line, comment = list(person.cells), row[Detail.COMMENT]
    uses_commas = roster.kind == "worksheet" and "," in line[target.place + 1]
    line[target.place] = show(target.mark(row)).replace(".", "," if uses_commas else ".")
    if comment and roster.kind == "worksheet" and (place := roster.place("Feedback comments")):
        ours = html.escape(comment, quote=False).replace("\n", "<br>")
        line[place] += "" if ours in line[place] else f"<p>{ours}</p>"  # after what is there
    # PHP takes a backslash before a quotation mark, even a cell's closing one, for an escape.
    return line if roster.kind == "canvas" else [re.sub(r'\\(?="|$)', "&#92;", c) for c in line]
