"""The names and patterns by which stored sheets and pages are read. A change misreads old ones."""

import hashlib
import html
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..marks import Mark, Status

FORMAT_1_STATUS = re.compile(
    r"ok$|(blank|timeout|dead kernel|\w+ limit|review|several files|wrong assignment|corrupt"
    r"|no notebook|error|not marked yet)(:| in )"
)
_FORMAT_1_PAGE = re.compile(  # its title, student and status
    r"<h1>(.*)</h1>\n<p><strong>(.*): .*</strong></p>\n<p>Status: ([^<]*)</p>"
)
_FORMAT_1_QUESTION = re.compile(r"<h2>(.*): ([^\s–]+) of \S+</h2>\n<p>([^<]*)</p>")
_PAGE_OWNER = re.compile(r'assignment" content="(.*)">|class="over">(.*)</p>|<h1>(.*)</h1>\n<p><st')


@dataclass
class Memo:
    """What the marker last wrote in a row. A cell that differs from it was typed by hand.

    It is stored as "q1=2 score=2 #row=1f2e3d4c #marked=yes", with the fields in the order set.
    """

    row: str = ""  # a key that identifies the row, even after its name is edited
    cells: dict[str, str] = field(default_factory=dict)  # the marks, by column
    marked: str = field(default="", init=False)  # "yes" once there was work to mark
    doubt: str = field(default="", init=False)  # typed columns to look at again, joined by "+"
    result: str = field(default="", init=False)  # the rest are checksums: of the marker's verdict,
    status: str = field(default="", init=False)  # of its status,
    total: str = field(default="", init=False)  # of a total that was typed,
    asked: str = field(default="", init=False)  # of a doubt about the platform's export,
    agreed: str = field(default="", init=False)  # and of the last that the instructor overruled

    @classmethod
    def read(cls, text: str) -> "Memo":
        memo = cls()
        for is_field, name, value in re.findall(r"(#(?!cells))?(\S+)=(\S+)", text):
            (vars(memo) if is_field else memo.cells)[name] = value
        return memo

    def __str__(self) -> str:
        fields = self.cells | {f"#{k}": value for k, value in vars(self).items() if k != "cells"}
        return " ".join(f"{name}={value}" for name, value in fields.items() if value)


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def owners_of_pages(folder: Path) -> set[str]:
    """Return the assignments that have pages in a folder. Older pages give the title alone."""
    found = (_PAGE_OWNER.search(p.read_text("utf-8", "replace")) for p in folder.glob("*.html"))
    return {html.unescape(page[page.lastindex or 0]) for page in found if page}


def read_format_1_pages(folder: Path) -> list[tuple[str, Mark]]:
    """Recover titles and automatic marks from the first release's feedback, their only record."""
    found = []
    for path in sorted(folder.glob("*.html")):
        if page := _FORMAT_1_PAGE.search(text := path.read_text("utf-8", "replace")):
            title, student, status = map(html.unescape, page.groups())
            mark = Mark(student, Status.read(status))
            for question, earned, words in _FORMAT_1_QUESTION.findall(text):
                mark.points[question], mark.comments[question] = float(earned), html.unescape(words)
            found.append((title, mark))
    return found
