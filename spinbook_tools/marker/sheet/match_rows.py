"""Finding the row that each submission belongs in.

A mark is replaced only on a number, an email, or one student's name, exactly and in order.
"""

from collections import Counter
from collections.abc import Callable

from ..marks import NoteKind, Status
from ..submissions.inbox import Inbox, Submission
from .markbook import Markbook
from .people import in_order, plain_id, same_name
from .roster import Found
from .rows import Detail, Row
from .stored_formats import checksum

_Who = dict[str, Found]  # by a submission's name, or by a row's key
_WAITING = NoteKind.REMARK.note("not marked yet: run the same command again")


def match_rows(book: Markbook, inbox: Inbox) -> dict[str, str]:
    """Return the key of each submission's row, adding rows for those that have none."""
    keys: dict[str, str] = {}
    free, find = book.sheet.students, book.roster.find
    may_be = {s.name: find(s.name, s.number, s.email, inbox.layout) for s in inbox.submissions}
    listed = {row.key: book.look_up(row) for row in free}
    for is_theirs in _tests(book, inbox, may_be, listed):
        found = {
            one.name: [row for row in _possible(book, one, free) if is_theirs(one, row)]
            for one in inbox.submissions
            if one.name not in keys
        }
        claims = Counter(row.key for rows in found.values() for row in rows)
        for name, rows in found.items():
            if len(rows) == 1 and claims[rows[0].key] == 1:
                keys[name] = rows[0].key
        free = [row for row in free if row.key not in keys.values()]
    for one in [one for one in inbox.submissions if one.name not in keys]:
        people, doubt = may_be[one.name]  # the class list itself questions a doubt, or a team
        others = [] if doubt or book.roster.team(one.name) else _possible(book, one, free)
        same = [row for row in others if people and listed[row.key][0] == people]
        keys[one.name] = _add_row(book, one, same, others).key
    return keys


def _possible(book: Markbook, one: Submission, rows: list[Row]) -> list[Row]:
    return [row for row in rows if not one.number or book.entry(row).number in ("", one.number)]


def _tests(book: Markbook, inbox: Inbox, may_be: _Who, listed: _Who) -> list[Callable[..., bool]]:
    """Ways to tell that a row is a submission's, the surest first."""

    def by_number(one: Submission, row: Row) -> bool:
        emailed = one.email and one.email.casefold() == row[Detail.EMAIL].casefold()
        return bool(emailed or (one.number and one.number == book.entry(row).number))

    def as_before(one: Submission, row: Row) -> bool:
        entry, names = book.entry(row), (one.name, f"{one.name} ({one.number})")
        if row.is_absent() or (entry.number and not one.number):
            return False  # the name alone may be a namesake's
        was_renamed = row.key != checksum(row["student"])  # so the file's name did not say whose
        is_vague = one.is_nameless or (not one.number and (was_renamed or may_be[one.name][1]))
        if is_vague and entry.files and one.digest not in entry.files:
            return False  # other work, under a name that anybody's may have
        return row.key in map(checksum, names) or row["student"] in names or entry.name == one.name

    def by_name(one: Submission, row: Row) -> bool:
        layouts = inbox.layout if one.number else "", book.entry(row).layout
        is_exact = not one.is_nameless and in_order(one.name, _name(row), *layouts)
        people, doubt = may_be[one.name]
        if doubt or listed[row.key] != (people, ""):
            return False
        if not people:  # there is no class list
            ids = plain_id(row[Detail.NUMBER]), plain_id(row[Detail.EMAIL])
            return is_exact or plain_id(one.name) in ids
        is_first = not row["score"] and len(inbox.submissions) > 1  # a class may put surnames first
        is_exact = is_exact or book.roster.is_called(people[0], one.name)
        return is_first or is_exact or bool(one.number)

    return [by_number, as_before, by_name]


def _name(row: Row) -> str:
    """Return a row's name, without the number that tells namesakes apart."""
    return row["student"].removesuffix(f" ({row[Detail.NUMBER]})")


def _add_row(book: Markbook, one: Submission, same: list[Row], others: list[Row]) -> Row:
    """Add a row, under review if its student may have one of the others."""
    alike = [r for r in others if same_name(one.name, _name(r)) or one.name == book.entry(r).name]
    names = list(map(_name, same or alike)) or (["any other"] if one.is_nameless and others else [])
    doubts = [NoteKind.TWIN.note(" or ".join(names))] if names else []
    return book.sheet.add(one.name, one.number, Status([_WAITING, *doubts]))
