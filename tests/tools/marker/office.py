"""An instructor's desk, for tests of the sheet. No kernel runs: each file states its own mark."""

import csv
import json

import nbformat
import pytest

from spinbook_tools.marker import grade as grade_module
from spinbook_tools.marker.cli import main
from spinbook_tools.marker.marks import Mark, Status

from .classroom import graded_cell, write_source


class Office:
    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys
        self.source, self.sheet = write_source(folder / "hw.ipynb"), folder / "marks.csv"

    def add_essay(self):
        notebook = nbformat.read(self.source, 4)
        notebook.cells.append(graded_cell("essay", "Because.", points=2))
        notebook.cells[-1].metadata.nbgrader.update(solution=True, locked=False)
        nbformat.write(notebook, self.source)

    def write(self, name, text, encoding="utf-8"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(encoding, "replace"))
        return path

    def hand_in(self, name, q1=2, q2=3, status="ok", **more):
        points = {} if q1 is None else {"q1": float(q1), "q2": float(q2)}
        return self.write(name, json.dumps({"status": status, "points": points, **more}))

    def run(self, *arguments, code=0):
        assert main([*map(str, arguments), "--csv", str(self.sheet)]) == code
        return "".join(self.capsys.readouterr())

    def grade(self, inbox="in", *options, code=0):
        return self.run("grade", self.source, self.folder / inbox, *options, code=code)

    def update(self, *options, code=0):
        return self.run("update", self.source, *options, code=code)

    def read(self, name):
        return (self.folder / name).read_text("utf-8-sig")

    def rows(self):
        with self.sheet.open(encoding="utf-8-sig", newline="") as file:
            separator = ";" if "student;" in file.readline() else ","
            file.seek(0)
            return {row["student"]: row for row in csv.DictReader(file, delimiter=separator)}

    def column(self, name):
        return {student: row[name] for student, row in self.rows().items()}

    def edit(self, changes, encoding="utf-8", separator=","):
        """Type into the sheet, and save it upside down."""
        rows = [row | changes.get(name, {}) for name, row in self.rows().items()]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        with self.sheet.open("w", encoding=encoding, errors="replace", newline="") as file:
            writer = csv.DictWriter(file, headings, delimiter=separator)
            writer.writeheader()
            writer.writerows(rows[::-1])


@pytest.fixture
def office(tmp_path, monkeypatch, capsys):
    def stated(submission, *_):
        fields = json.loads(submission.files[0].read())
        return Mark(submission.name, **fields | {"status": Status.read(fields["status"])})

    monkeypatch.setattr(grade_module, "_mark_student", stated)
    return Office(tmp_path, capsys)
