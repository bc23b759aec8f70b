"""Marking a whole class, a few students at a time, with every finished mark saved at once."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from threading import Event
from typing import NamedTuple

from tqdm import tqdm

from .execution.kernel import Limits
from .marks import Mark, NoteKind, Status
from .notebook_io import GradingError
from .release.assignment import Assignment, load_assignment
from .scoring.marking import mark_work
from .sheet.markbook import Markbook, Outputs, check_sheet_name
from .sheet.match_rows import match_rows
from .sheet.record import MarkEntry
from .sheet.sheet import OtherSheet
from .stored_formats import checksum, new_note
from .submissions.choosing import choose_work
from .submissions.inbox import Inbox, Submission, open_inbox
from .update import Listing, publish, remember

_WAITING = Status([new_note(NoteKind.REMARK, "not marked yet: run the same command again")])


class GradeOptions(NamedTuple):
    """What to mark, and how. ``student`` says whose a single notebook is."""

    submissions: Path
    limits: Limits
    jobs: int
    layout: str = "auto"
    student: str = ""


def grade(source: Path, run: GradeOptions, out: Outputs, listing: Listing) -> None:
    """Mark every submission into the sheet, and write all that follows from the sheet."""
    assignment = load_assignment(source)
    check_sheet_name(out.sheet, listing.roster)
    for note in assignment.notes:
        print(f"Warning: {note}")
    book = Markbook(assignment, out)
    ours = [source, *out.all(), book.pages_folder(), *filter(None, [listing.roster])]
    with open_inbox(run.submissions, assignment.name, ours, run.layout) as inbox:
        _introduce(inbox, run)
        inbox.submissions[0].is_nameless &= run.submissions.resolve() != source.resolve()
        _open_book(book, listing, inbox)
        before = {row.key: row["score"] for row in book.sheet.students}
        keys = match_rows(book, inbox)
        for name, key in keys.items():
            if key not in before:
                book.sheet.row(key, name).set_status(_WAITING)
                book.sheet.row(key, name).settle(book.maxima)
        book.save()
        _mark_all(book, inbox, keys, run)
    _report_changes(book, before, keys)
    publish(book)


def _introduce(inbox: Inbox, run: GradeOptions) -> None:
    count = len(inbox.submissions)
    if run.student and count != 1:
        raise GradingError(f"--student is for one student's work, but there are {count} here")
    if run.student:
        one = inbox.submissions[0]
        one.name, one.is_nameless = run.student.strip(), False
        if len(one.files) == 1:
            one.doubts.clear()  # they were about whose it is
    found = " (--layout overrules it)" if run.layout == "auto" else ""
    print(f"Layout: {inbox.layout}{found}, with {count} submission{'' if count == 1 else 's'}")
    for note in inbox.notes:
        print(f"Note: {note}")


def _open_book(book: Markbook, listing: Listing, inbox: Inbox) -> None:
    out, other, names = book.out, "", [one.name for one in inbox.submissions]
    try:
        book.load(names)
    except OtherSheet as problem:
        other = str(problem)
    remember(book, listing, names)
    out.sheet.parent.mkdir(parents=True, exist_ok=True)
    copy = book.back_up()
    if other:
        print(f"Starting a new sheet, since {other}. The old one is kept as {copy}")
        if out.record.exists():
            out.record.replace(f"{copy}.record")
        for ending in ("_upload.csv", "_answers.html"):
            out.beside(ending).unlink(missing_ok=True)


def _mark_all(book: Markbook, inbox: Inbox, keys: dict[str, str], run: GradeOptions) -> None:
    sheet, stop = book.out.sheet, Event()
    journal = sheet.with_name(sheet.name + ".progress")  # what an interrupted run had finished
    finished = journal.read_text("utf-8").split() if journal.exists() else []
    origin, digest = checksum(str(run.submissions.resolve())), book.assignment.digest
    pool, tasks = ThreadPoolExecutor(run.jobs), {}
    try:
        for one in inbox.submissions:
            files, row = one.digest, book.sheet.row(keys[one.name], one.name)
            old = book.entry(row)
            if files in old.files[:-1] and old.inbox != origin and len(keys) > 1 and row["score"]:
                print(f"Kept the mark of {row['student']}, whose file here has been replaced")
                continue
            inputs = checksum(repr((row.key, files, run.limits)))
            in_sheet = row["score"] and (old.source, old.files[-1:]) == (digest, [files])
            if not (in_sheet and inputs in finished):
                task = pool.submit(_mark_student, one, book.assignment, run.limits, stop)
                tasks[task] = one, files, inputs
        for task in tqdm(as_completed(tasks), "Marking", len(tasks), unit="student"):
            one, files, inputs = tasks[task]
            facts = one.name, inbox.layout, one.number, one.email, one.late
            entry = MarkEntry(task.result(), *facts, digest, origin, [files], one.upload)
            if entry.mark.points:
                with journal.open("a", encoding="utf-8") as file:
                    file.write(f" {inputs}")
            book.enter(keys[one.name], entry, one.doubts)
            book.save()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    journal.unlink(missing_ok=True)


def _report_changes(book: Markbook, before: dict[str, str], keys: dict[str, str]) -> None:
    names, older = {key: name for name, key in keys.items()}, []
    for row in book.sheet.students:
        name, old = names.get(row.key), before.get(row.key)
        if name and old is None and before:
            hint = "; if that is not their name, delete it and use --student"
            print(f"Added a row for {row['student']}{hint if len(keys) == 1 else ''}")
        elif name and old is not None and (old != row["score"] or len(keys) == 1):
            who = row["student"] + ("" if name == row["student"] else f" (handed in as {name})")
            print(f"Updated {who}: {old or 'no mark'} to {row['score'] or 'none'}")
        if book.entry(row).source not in ("", book.assignment.digest):
            older.append(row["student"])
    if kept := len(before.keys() - names.keys()):
        print(f"Kept {kept} other row{'' if kept == 1 else 's'}")
    if older:
        print(f"Marked with an earlier version of the source: {'; '.join(older)}")


def _mark_student(
    submission: Submission, assignment: Assignment, limits: Limits, stop: Event
) -> Mark:
    student = submission.name
    try:
        work = choose_work(assignment, submission.files)
        return mark_work(student, assignment, work, limits, stop)
    except GradingError as problem:
        return Mark(student, Status([new_note(NoteKind.REMARK, str(problem))]))
    except Exception as error:  # whatever one notebook does, the rest of the class is marked
        message = f"marking failed with {type(error).__name__}: {error}"
        return Mark(student, Status([new_note(NoteKind.ERROR, message)]))
