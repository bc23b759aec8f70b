"""What a release stored opens whole, and the wording of a message decides nothing."""

import ast
import codecs
import csv
import dataclasses
import io
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import spinbook_tools
from spinbook_tools.marker.cli import main
from spinbook_tools.marker.marks import Mark, NoteKind, Status
from spinbook_tools.marker.sheet.record import MarkEntry, Record
from tests.tools.marker.classroom import read_sheet
from tests.tools.marker.stored import COMMANDS, results, unpack

WRITE_STATUSES = [
    *("grade", "update", "sheet/rows", "sheet/markbook", "sheet/match_rows", "sheet/roster"),
    *("scoring/marking", "scoring/explaining", "scoring/retries"),
    *("execution/kernel", "execution/running", "submissions/choosing", "notebook_io"),
]
PLATFORM_WORDS = {"points possible", "Student, Test", " late"}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("name", ["format_1", "format_2"])
@pytest.mark.slow
def test_a_stored_folder_gives_what_the_release_gave(tmp_path, monkeypatch, name, command):
    expected = unpack(name, tmp_path)[command]
    monkeypatch.chdir(tmp_path)
    assert main(COMMANDS[command]) == 0
    assert results(tmp_path) == expected


def test_every_field_of_a_record_is_stored(tmp_path):
    mark = Mark(
        "ana", Status.read("review: why"), {"q1": 1.0}, {"q1": "a"}, {"q1": "b"}, {"e": "c"}
    )
    others = {field.name: field.name for field in dataclasses.fields(MarkEntry)[1:]}
    record = Record("hw", {"key": MarkEntry(mark, **others)}, {"column": "x"})
    record.write(tmp_path / "record")
    assert Record.read(tmp_path / "record", "hw") == record


@pytest.mark.parametrize("kind", NoteKind)
def test_a_note_is_read_back_as_its_own_kind(kind):
    note = kind.note("any words")
    assert list(Status.read(note.text)) == [note]


def reword(path):
    """Scramble every piece of prose in a module."""
    tree = ast.parse(path.read_bytes())
    for node in ast.walk(tree):
        text = node.value if isinstance(node, ast.Constant) else None
        is_prose = isinstance(text, str) and " " in text and re.fullmatch(r"[A-Za-z ,.:;']+", text)
        if is_prose and text not in PLATFORM_WORDS:
            node.value = codecs.encode(text, "rot13")
    path.write_text(ast.unparse(tree), "utf-8")


def marks_in(sheet):
    rows = csv.DictReader(io.StringIO(sheet.lstrip("\ufeff")))
    return [[row[name] for name in ("student", "score", "q1", "q2", "essay")] for row in rows]


@pytest.mark.slow
def test_rewording_the_messages_changes_no_mark_or_upload(tmp_path):
    """The class is marked afresh, edited and updated, so the new words are read back too."""
    reworded, plain = tmp_path / "reworded", tmp_path / "plain"
    shutil.copytree(Path(spinbook_tools.__file__).parent, reworded / "spinbook_tools")
    for module in WRITE_STATUSES:
        reword(reworded / "spinbook_tools" / "marker" / f"{module}.py")
    edits = {"Zoë Núñez": {"essay": "2"}, "Cy": {"essay": "1"}, "Ed": {"score": "3"}}
    edits |= {"Ben": {"essay": "33"}, "Flo": {"essay": "0", "status": "ok"}, "Gus": {"score": "0"}}
    found = []
    for folder in (plain, reworded):
        unpack("format_2", folder)
        sheet = folder / "marks.csv"
        sheet.unlink()
        spinbook = [sys.executable, "-m", "spinbook"]  # which looks in its folder first
        subprocess.run([*spinbook, *COMMANDS["grade"]], cwd=folder, check=True)
        rows = [row | edits.get(name, {}) for name, row in read_sheet(sheet).items()]
        with sheet.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
        subprocess.run([*spinbook, *COMMANDS["update"]], cwd=folder, check=True)
        found.append(results(folder))
    before, after = found
    assert "is answered" in before["marks.csv"] and "is answered" not in after["marks.csv"]
    assert marks_in(after["marks.csv"]) == marks_in(before["marks.csv"])
    assert after["marks_upload.csv"] == before["marks_upload.csv"]
    uploaded = [name.split("_")[0] for name in after["marks_feedback.zip"]]
    assert uploaded == ["Di", "Ed", "Flo", "Zoë Núñez", "Gus"]
