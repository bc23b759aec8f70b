"""Folders that released versions of the marker wrote, and that must go on opening.

Each JSON file holds ``before``, the text of each file in a folder that was marked and then edited
by hand, and what commit a426c99 left there after ``update`` or after ``grade``. The sheet in
``format_1.json`` was written by commit e6f26bf, and that in ``format_2.json`` by a426c99.
Never make them again with newer code.
"""

import html
import json
import re
import zipfile
from pathlib import Path

_OPTIONS = ["--csv", "marks.csv", "--roster", "worksheet.csv"]
COMMANDS = {
    "update": ["update", "hw.ipynb", *_OPTIONS],
    "grade": ["grade", "hw.ipynb", "in", "--jobs", "1", *_OPTIONS],
}


def unpack(name, folder):
    """Write a stored folder, and return what each command should make of it."""
    stored = json.loads(Path(__file__).with_name(f"{name}.json").read_bytes())
    for path, text in stored["before"].items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(text.encode())
    for command in COMMANDS:
        pages = {n: text for n, text in stored[command].items() if n.endswith(".html")}
        stored[command] |= {name: as_shown(text) for name, text in pages.items()}
    return stored


def results(folder):
    """Return the sheet, the record, the uploads and the content of the pages."""
    found = {n: (folder / n).read_bytes().decode() for n in ("marks.csv", "marks_upload.csv")}
    record = json.loads((folder / "marks.csv.record").read_bytes())
    for entry in record["entries"].values():
        entry["inbox"] = bool(entry["inbox"])  # a checksum of where the folder lies
        del entry["upload"]  # that release stored neither this nor what the source asks for
    del record["settings"]["asks"]
    found["marks.csv.record"] = json.dumps(record)
    with zipfile.ZipFile(folder / "marks_feedback.zip") as archive:
        found["marks_feedback.zip"] = archive.namelist()
    for page in sorted(folder.rglob("*.html")):
        content = page.read_text("utf-8").split("</style>")[-1]
        found[page.relative_to(folder).as_posix()] = as_shown(html.unescape(content))
    return found


def as_shown(page):
    """Drop the line breaks between tags, which a browser does not show."""
    return re.sub(r"\s+(?=</?(?:p|div|section|d[ltd]|h\d|span|main)\b)", "", page)
