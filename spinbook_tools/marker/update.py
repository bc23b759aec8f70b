"""From a finished sheet to the class list, the pages and the platform. No notebook is run."""

import re
import zipfile
from argparse import Namespace
from collections import Counter
from pathlib import Path

from .marks import ABSENT
from .notebook_io import GradingError
from .release.assignment import Assignment
from .reports import gradebook, pages
from .sheet.markbook import Markbook
from .sheet.roster import People, Roster
from .sheet.rows import Detail, Row
from .sheet.tables import read_table


def update(options: Namespace) -> None:
    """Carry what was typed into the sheet to its totals, the pages and the upload files."""
    book = Markbook(Assignment(options.source), options)
    if not book.path.exists():
        raise GradingError(f"{book.path} does not exist; spinbook grade writes it")
    book.load()
    if not book.sheet.students:
        raise GradingError(f"{book.path} has no students; each earlier sheet ends in .bak")
    remember(book, options, [row["student"] for row in book.sheet.students])
    book.back_up()
    publish(book)


def remember(book: Markbook, options: Namespace, names: list[str]) -> None:
    """Check the class list before any marking. Its options are kept until they are given again."""
    settings = book.record.settings
    if options.roster and options.roster.resolve() == book.path.resolve():
        raise GradingError("--csv names the class list; give the mark sheet a name of its own")
    if options.roster:
        settings["roster"], _ = read_table(options.roster, names)
    book.roster = Roster(settings.get("roster", []), book.assignment.name)
    if options.roster and not book.roster.people:
        raise GradingError("the class list names nobody; it needs names, numbers or emails")
    given = {"column": options.column, "out_of": options.points}
    settings |= {name: value for name, value in given.items() if value}
    if (options.column or options.points) and "roster" not in settings:
        raise GradingError("--column and --points describe the gradebook; give it with --roster")
    if options.column:
        gradebook.find_column(book)


def publish(book: Markbook) -> None:
    """Write the sheet and all that follows from it."""
    people = _match(book) if book.roster.people else {}
    notes = gradebook.write_upload(book, people) if book.roster.people else []
    book.save()
    folder, rows = book.pages_folder(), book.sheet.students
    paths = pages.write_feedback(book, folder)
    kinds = Counter(re.split(":| in ", str(row.status))[0] for row in rows)
    print(", ".join(f"{count} {kind}" for kind, count in kinds.most_common()))
    print(f"Wrote {book.path}, and a page for each student in {folder}")
    print(f"Wrote {pages.write_summary(book)}, about the whole class")
    if book.assignment.by_hand:
        print(f"Wrote {pages.write_answers(book)}, with the answers to mark by hand")
    for note in [*notes, *_zip_pages(book, people, paths)]:
        print(note)
    if held := [row["student"] for row in rows if row.key in paths and not row.is_settled()]:
        advice = "See to each status in the sheet, or type ok over it, and then run spinbook update"
        print(f"Not settled ({len(held)}): {'; '.join(held)}. {advice}.")


def _match(book: Markbook) -> People:
    """Say who each row is, put doubts in the statuses, and add a row for everyone missing."""
    roster, found = book.roster, {row.key: book.look_up(row) for row in book.sheet.students}
    active = [row for row in book.sheet.students if not _is_untouched(row)]
    present = {person for row in active for person in found[row.key][0]}
    for row in filter(_is_untouched, book.sheet.students):
        people, doubt = found[row.key]
        if doubt or people[0] in present:  # they have left the list, or have another row
            book.sheet.rows.remove(row)
            del found[row.key]
    claims = Counter(person for people, doubt in found.values() for person in people if not doubt)
    matched = {}
    for row in book.sheet.students:
        people, doubt = found[row.key]
        if doubt:
            doubt += ", so type their number or email from the list into this row"
        elif twice := [person for person in people if claims[person] > 1]:
            doubt = f"another row is also {twice[0]}, so delete or correct one"
        else:
            matched[row.key] = people
            parts = " - ".join(roster.statuses(people[0])).split(" - ")
            late = next((part for part in parts if part.endswith(" late")), "")
            row.cells[Detail.LATE] = row[Detail.LATE] or late
        row.settle(book.maxima, doubt)
    possible = {person for people, _ in found.values() for person in people}
    for person in [person for person in roster.people if person not in possible]:
        row = book.sheet.add(person.name, person.number or person.email, ABSENT)
        row.cells |= {Detail.NUMBER: person.number, Detail.EMAIL: person.email}
        matched[row.key] = [person]
    absent = [row["student"] for row in book.sheet.students if row.is_absent()]
    names = "; ".join(absent) or "nobody"
    print(f"Handed in nothing ({len(absent)} of {len(roster.people)}): {names}")
    if unsure := [str(p) for p in roster.people if p in possible and p not in claims]:
        print(f"Handed in nothing, unless a row under review is theirs: {'; '.join(unsure)}")
    return matched


def _is_untouched(row: Row) -> bool:
    """Tell whether this is a missing student's row, with nothing typed into it."""
    ours = "student", "max_score", Detail.NUMBER, Detail.EMAIL, Detail.ASSIGNMENT, Detail.AUTOMATIC
    return row.is_absent() and not any(row[column] for column in row.cells if column not in ours)


def _zip_pages(book: Markbook, people: People, paths: dict[str, Path]) -> list[str]:
    """Pack the settled rows' pages, under the names that each platform looks for."""
    (path := book.beside("_feedback.zip")).unlink(missing_ok=True)
    teams = {row.key for row in book.sheet.students if book.roster.team(book.entry(row).name)}
    packed, settled = {}, list(filter(Row.is_settled, book.sheet.students))
    for row in settled:
        entry = book.entry(row)
        number = entry.number if entry.layout == "moodle" and row.key in people else ""
        if teams:  # Moodle then reads every number as a team's
            number = number if row.key in teams else ""
        elif book.roster.kind == "worksheet" and row.key in people:
            number = people[row.key][0].number
        if entry.upload:
            packed[f"{entry.upload}_feedback.html"] = paths[row.key]
        elif number:
            safe = re.sub(r"[\W_]+", " ", row["student"]).strip() or "Participant"  # "_" divides
            packed[f"{safe}_{number}_assignsubmission_file_/feedback.html"] = paths[row.key]
    if not packed:
        return []
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in packed.items():
            archive.write(page, name)
    wrote = f"Wrote {path}, with {len(packed)} of the {len(settled)} settled pages"
    if any("/" in name for name in packed):
        return [f"{wrote}, for Moodle's Upload multiple feedback files in a zip"]
    renamed = "Canvas gives each page the name of the student's file: tell them to end it in .html"
    return [f"{wrote}, for Canvas's Re-upload submissions. {renamed}"]
