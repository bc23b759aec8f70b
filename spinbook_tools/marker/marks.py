"""A mark and its status. Decisions go by the kind of each note, and never by its words."""

import re
from dataclasses import dataclass, field
from enum import Enum
from itertools import takewhile
from typing import NamedTuple


class NoteKind(Enum):
    """A status is stored as text, so each kind has a frame, and a pattern that recognises it.

    The first match counts. A change here misreads old sheets, but messages may be reworded freely.
    """

    OK = "ok", r"(?i)ok\Z"
    BLANK = "blank: {}", r"blank\b"
    ACCEPTED = "ok, {}", r"(?i)(ok|blank)\b"  # the instructor's ok, with more words after it
    ABSENT = "no submission", r"no submission\Z"
    UNMARKED = "review: mark {} by hand", r"review: mark .* by hand$"
    BAD_CELL = "review: in the sheet, {}", "review: in the sheet, "
    UNMATCHED = "review: on the class list, {}", "review: on the class list, "
    TWIN = "review: this may be the same student as {}", "review: this may be the same student as "
    REVIEW = "review: {}", "review: "  # a doubt that stays until the instructor types over it
    ERROR = "error: {}", "error: "  # the marker itself failed
    REMARK = "{}", ""  # a limit that was passed, why nothing was marked, or the instructor's words

    def note(self, message: str = "") -> "StatusNote":
        """Put a message in this kind's frame. A semicolon would leave half of a temporary one."""
        message = message.replace(";", ",") if self in _TEMPORARY else message
        return StatusNote(self, self.value[0].replace("{}", message))


# These doubts are worked out afresh each time, and go when their cause does.
_TEMPORARY = {NoteKind.UNMARKED, NoteKind.BAD_CELL, NoteKind.UNMATCHED}
_PRIVATE = {NoteKind.REVIEW, NoteKind.TWIN, NoteKind.ERROR, *_TEMPORARY}  # not for the student


class StatusNote(NamedTuple):
    kind: NoteKind
    text: str


class Status(tuple[StatusNote, ...]):
    """The notes in a status cell. The first says whether the mark can be trusted."""

    @classmethod
    def read(cls, text: str) -> "Status":
        """Read a status that the marker stored or the instructor typed."""
        return cls(
            StatusNote(next(kind for kind in NoteKind if re.match(kind.value[1], part)), part)
            for part in (text.split("; ") if text else [])
        )

    def __str__(self) -> str:
        return "; ".join(note.text for note in self)

    def starts_with(self, *kinds: NoteKind) -> bool:
        return bool(self) and self[0].kind in kinds

    def is_only(self, kind: NoteKind) -> bool:
        return len(self) == 1 and self.starts_with(kind)

    def is_trusted(self) -> bool:
        return self.starts_with(NoteKind.OK, NoteKind.ACCEPTED, NoteKind.BLANK)

    def lasting(self) -> "Status":
        """Return the status without its temporary doubts."""
        return Status(note for note in self if note.text and note.kind not in _TEMPORARY) or OK

    def public(self) -> "Status":
        """Return the notes that the student may read."""
        return Status(takewhile(lambda note: note.kind not in _PRIVATE, self))


OK, ABSENT = Status([NoteKind.OK.note()]), Status([NoteKind.ABSENT.note()])


@dataclass
class Mark:
    """The marker's verdict on one student. ``points`` is empty if nothing could be marked."""

    student: str
    status: Status = Status()
    points: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)  # or a written answer with its pictures
    failures: dict[str, str] = field(default_factory=dict)  # one short line, for the class summary
    written: dict[str, str] = field(default_factory=dict)  # the answers to be marked by hand
