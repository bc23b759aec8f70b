"""Marking a whole class, a few students at a time, with every finished mark saved at once."""

from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor, as_completed
from threading import Event

from tqdm import tqdm

from .execution.kernel import Limits
from .marks import Mark, NoteKind, Status
from .notebook_io import GradingError
from .release.assignment import Assignment
from .scoring.marking import mark_work
from .sheet.markbook import Markbook
from .sheet.match_rows import match_rows
from .sheet.record import MarkEntry
from .sheet.sheet import OtherSheet
from .sheet.stored_formats import checksum
from .submissions.choosing import choose_work
from .submissions.inbox import Inbox, Submission, open_inbox
from .update import publish, remember

_WRITTEN = "_summary.html", "_answers.html", "_upload.csv", "_feedback.zip"  # beside the sheet


def grade(options: Namespace) -> None:
    """Mark every submission into the sheet, and write all that follows from the sheet."""
    book = Markbook(Assignment(options.source), options)
    for note in book.assignment.notes:
        print(f"Warning: {note}")
    inbox = _open_class(book, options)
    _open_book(book, options, [one.name for one in inbox.submissions])
    before = {row.key: row["score"] for row in book.sheet.students}
    keys = match_rows(book, inbox)
    book.save()
    _mark_all(book, inbox, keys, options)
    _report_changes(book, before, keys)
    publish(book)


def _open_class(book: Markbook, options: Namespace) -> Inbox:
    ours = [options.source, options.roster or book.path, book.path, book.record_path, book.feedback]
    ours += [book.pages_folder(), *map(book.beside, _WRITTEN)]
    inbox = open_inbox(options.submissions, book.assignment.name, ours, options.layout)
    one, count = inbox.submissions[0], len(inbox.submissions)
    one.is_nameless &= options.submissions.resolve() != options.source.resolve()
    if options.student and count != 1:
        raise GradingError(f"--student is for one student's work, but there are {count} here")
    if options.student:
        one.name, one.is_nameless = options.student.strip(), False
        if len(one.files) == 1:
            one.doubts.clear()  # they were about whose it is
    found = " (--layout overrules it)" if options.layout == "auto" else ""
    print(f"Layout: {inbox.layout}{found}, with {count} submission{'' if count == 1 else 's'}")
    for note in inbox.notes:
        print(f"Note: {note}")
    return inbox


def _open_book(book: Markbook, options: Namespace, names: list[str]) -> None:
    other = ""
    try:
        book.load(names)
    except OtherSheet as problem:
        other = str(problem)
    remember(book, options, names)
    book.path.parent.mkdir(parents=True, exist_ok=True)
    copy = book.back_up()
    if other:
        print(f"Starting a new sheet, since {other}. The old one is kept as {copy}")
        if book.record_path.exists():
            book.record_path.replace(f"{copy}.record")
        for ending in _WRITTEN:
            book.beside(ending).unlink(missing_ok=True)


def _mark_all(book: Markbook, inbox: Inbox, keys: dict[str, str], options: Namespace) -> None:
    limits = Limits(options.timeout, options.total_timeout, options.memory, options.output)
    journal = book.record_path.with_suffix(".progress")  # what an interrupted run had finished
    finished = journal.read_text("utf-8").split() if journal.exists() else []
    origin, digest = checksum(str(options.submissions.resolve())), book.assignment.digest
    pool, tasks, stop = ThreadPoolExecutor(options.jobs), {}, Event()
    try:
        for one in inbox.submissions:
            files, row = one.digest, book.sheet.row(keys[one.name], one.name)
            old = book.entry(row)
            if files in old.files[:-1] and old.inbox != origin and len(keys) > 1 and row["score"]:
                print(f"Kept the mark of {row['student']}, whose file here has been replaced")
                continue
            inputs = checksum(repr((row.key, files, limits)))
            in_sheet = row["score"] and (old.source, old.files[-1:]) == (digest, [files])
            if not (in_sheet and inputs in finished):
                task = pool.submit(_mark_student, one, book.assignment, limits, stop)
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


def _mark_student(one: Submission, assignment: Assignment, limits: Limits, stop: Event) -> Mark:
    try:
        return mark_work(one.name, assignment, choose_work(assignment, one.files), limits, stop)
    except GradingError as problem:
        return Mark(one.name, Status([NoteKind.REMARK.note(str(problem))]))
    except Exception as error:  # whatever one notebook does, the rest of the class is marked
        message = f"marking failed with {type(error).__name__}: {error}"
        return Mark(one.name, Status([NoteKind.ERROR.note(message)]))
