"""Who handed in what, in each platform's export and in plain folders."""

import io
import json
import tracemalloc
import unicodedata
import zipfile
from datetime import datetime

import pytest

from spinbook_tools.marker.notebook_io import GradingError, TooLarge
from spinbook_tools.marker.submissions import files as files_module
from spinbook_tools.marker.submissions.files import File, is_notebook, members
from spinbook_tools.marker.submissions.inbox import open_inbox
from spinbook_tools.marker.submissions.platforms import read_date

HW = "1_tiny.ipynb"
NOTEBOOK = json.dumps({"cells": [{"cell_type": "code", "source": ""}], "nbformat": 4})
BEN = "41007-88213 - Ben Okafor - "
ATTEMPT = "_attempt_2026-03-02-10-15-07"


def zipped(files):
    """Given only names, each file holds its own name, so that it can be traced."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in files:
            archive.writestr(name, files[name] if isinstance(files, dict) else name)
    return data.getvalue()


def opened(path, layout="auto"):
    inbox = open_inbox(path, "1_tiny", [], layout)
    inbox.rows = {row.name: row for row in inbox.submissions}
    inbox.held = {name: [f.read() for f in row.files] for name, row in inbox.rows.items()}
    assert len(inbox.rows) == len(inbox.submissions)
    return inbox


@pytest.fixture(params=["zip", "folder", "wrapped", "nested"])
def read(request, tmp_path):
    """The same class, arriving in four ways."""

    def read(files, layout="auto"):
        path = tmp_path / "export.zip"
        if not isinstance(files, dict):
            files = {name: name for name in files}
        if request.param == "wrapped":
            files = {f"Week 1/{name}": content for name, content in files.items()}
        data = zipped(files)
        path.write_bytes(zipped({"submissions.zip": data}) if request.param == "nested" else data)
        if request.param == "folder":
            zipfile.ZipFile(io.BytesIO(data)).extractall(path := tmp_path / "export")
        return opened(path, layout)

    return read


@pytest.mark.parametrize(
    ("layout", "files", "rows"),
    [
        ("canvas", ["leesam_11_9001_a.ipynb", "leesam_12_9002_a.ipynb"], "leesam (11)|leesam (12)"),
        ("canvas", [f"LATE_anon_b7Rt2_92_{HW}", f"anon_B7rt2_93_{HW}"], "anon_B7rt2|anon_b7Rt2"),
        ("canvas", ["de_la_o_501_9001_a_1_2_b.ipynb", "李明_504_link.html"], "de_la_o|李明"),
        ("canvas", ["ana_501_91_a.ipynb", "ana_501_92_b.ipynb", "bo_502_93_a.ipynb"], "ana|bo"),
        ("moodle", [f"Zoë O'Neil_7_assignsubmission_file_/{HW}"], "Zoë O'Neil"),
        ("moodle", ["Al Bo_7_assignsubmission_file_a_1_2_b.ipynb"], "Al Bo"),
        ("moodle", [f"Team 1-Al_7_assignsubmission_file/{HW}"], "Team 1-Al"),
        ("moodle", [f"Standard-Gruppe_assignsubmission_file_{HW}"], "Standard-Gruppe"),
        (
            "moodle",
            [f"参加者_{n}_assignsubmission_file/{HW}" for n in "78"],
            "参加者 (7)|参加者 (8)",
        ),
        ("blackboard", [f"HW_1_{u}{ATTEMPT}_{HW}" for u in ("a_lee", "b_lee")], "a_lee|b_lee"),
        ("brightspace", [f"{n}-9 - Al - 2 May 2026 926 - {HW}" for n in "78"], "Al (7)|Al (8)"),
        ("plain", ["ana.ipynb", "ben.ipynb", HW], "1_tiny|ana|ben"),
        ("plain", [f"ana/{HW}", "ana/07_trees.ipynb", f"ben/work/{HW}"], "ana|ben"),
        ("plain", ["ana.ipynb", "ana.pdf", "ben.pdf", "README.txt", "list.csv"], "ana|ben"),
        ("plain", ["ana-checkpoint.ipynb", "ben/.DS_Store"], "ana-checkpoint|ben"),
        ("plain", [f"section {s}/{s}{n}.ipynb" for s in "ab" for n in "lo"], "al|ao|bl|bo"),
        ("plain", [f"student{n}/{HW}" for n in "12"], "student1|student2"),
        ("plain", [f"student1/{HW}"], "student1"),
        ("plain", ["ana.ipynb", "late/ben.ipynb", "group 3/report.ipynb"], "ana|ben|group 3"),
        ("plain", [f"section {n // 3}/group{n}/{HW}" for n in (1, 2)], "group1|group2"),
        ("plain", ["ana_2026_03_hw.ipynb", "ben_2026_03_hw.ipynb"], "ana|ben"),
    ],
)
def test_rows(read, layout, files, rows):
    inbox = read(files)
    assert (inbox.layout, "|".join(inbox.rows)) == (layout, rows)
    held = {data.decode() for own in inbox.held.values() for data in own}
    assert all(name in held or name in str(inbox.notes) or "/." in name for name in files)


@pytest.mark.parametrize(
    "pattern",
    [
        "HW_1_2026001{n}_{who}",
        "blatt_12_500{n}_{who}",
        "qm_2026_1_{who}",
        "qm_101_2026001{n}_hw",
        "s_123456{n}_1_hw",
        "1_tiny_2026_{n}_{who}",
    ],
)
def test_names_that_only_look_like_canvas_get_a_row_each(read, pattern):
    names = [pattern.format(n=n, who=who) for n, who in enumerate(["hal", "ida"])]
    inbox = read([f"{name}.ipynb" for name in names])
    assert (inbox.layout, list(inbox.rows)) == ("plain", names)


def test_the_option_overrules_the_guess(read):
    files = ["ana_501_9001_a.ipynb", "ana_501_9002_b.ipynb"]
    assert list(read(files, "canvas").rows) == ["ana"]
    assert list(read(files[:1], "plain").rows)[0] == "ana_501_9001_a"
    with pytest.raises(GradingError, match="Moodle export"):
        read(files, "moodle")


def test_canvas_exports_one_attempt_so_all_its_files_count(read):
    ana = [f"ana_LATE_501_{end}" for end in ("998_hw.ipynb", "999_hw-1.ipynb", "997_tools-1.py")]
    inbox = read([*ana, "bo_502_11_part-1.ipynb"])
    row = inbox.rows["ana"]
    assert {file.name for file in row.files} == {"hw.ipynb", "hw-1.ipynb", "tools.py"}
    assert (row.number, row.late, row.doubts, row.upload) == ("501", "late", [], "ana_LATE_501_999")
    assert not inbox.rows["bo"].late


def test_blackboard_reads_its_receipts(read):
    later = "Late work_a_ruiz_attempt_2026-03-10-09-00-00"
    receipt = (
        "Name: Ana Ruiz (a_ruiz)\r\nAssignment: Late work\r\nDate Submitted: Tuesday{}\r\n\r\n"
        "Comments:\r\nSorry: late!\r\n\r\nFiles:\r\n\tFilename: {}\r\n"
    )
    inbox = read(
        {
            f"Late work_a_ruiz{ATTEMPT}_{HW}": "old",
            f"{later}.txt": receipt.format(" (Late)", "xy.ipynb"),
            "xy.ipynb": "new",
            f"Late work_bo{ATTEMPT}.txt": receipt.format("", "").replace("a_ruiz", "bo"),
        }
    )
    assert inbox.held == {"a_ruiz": [b"new"], "bo": []}
    assert [(row.number, row.late) for row in inbox.submissions] == [("a_ruiz", "late"), ("bo", "")]


@pytest.mark.parametrize(
    ("second", "count", "doubt"),
    [
        (f"Mar 10, 2026 1202 AM/{HW}", 1, ""),
        ("Mar 10, 2026 1202 AM/essay.pdf", 2, "has no notebook"),
        (f"03-10-2026 1202 AM/{HW}", 2, "cannot tell"),
    ],
)
def test_brightspace_counts_the_latest_attempt(read, second, count, doubt):
    inbox = read([f"{BEN}Mar 9, 2026 926 PM/{HW}", BEN + second, "index.html"])
    (row,) = inbox.submissions
    assert (row.name, row.number, len(row.files)) == ("Ben Okafor", "41007", count)
    assert (BEN + second).encode() in inbox.held[row.name]
    assert doubt in row.doubts[0] if doubt else not row.doubts
    assert "index.html" in str(inbox.notes)


@pytest.mark.parametrize(
    "text",
    [
        "Mar 2, 2026 926 PM",
        "March 2, 2026 9_26\u202fp.m.",
        "02 March, 2026 0926 PM",
        "2 maart 2026 21:26",
        "2 mars 2026 21 h 26",
        "2. März 2026 2126",
        "2 de marzo de 2026 2126",
        "2026-03-02-21-26-00",
        "2026-03-02 13:26:00.000000000 -08:00",
        "2026-03-02 21:26:00.000000000 Z",
    ],
)
def test_dates(text):
    assert read_date(text) == datetime(2026, 3, 2, 21, 26)


def test_gradescope_gives_each_member_of_a_group_a_row(read):
    ana = "  - :name: Ana Ruiz\n    :sid: 007\n    :email: ana@example.org\n"
    metadata = (
        f"submission_1:\n  :created_at: 2026-03-03 10:00:00 Z\n  :submitters:\n{ana}  - :name: No\n"
        f"submission_2:\n  :created_at: 2026-03-02 10:00:00 Z\n  :submitters:\n{ana}"
    )
    files = {f"submission_{n}/{HW}": n for n in "123"}
    inbox = read(files | {"submission_metadata.yml": metadata})
    assert inbox.held == {"Ana Ruiz": [b"1"], "No": [b"1"], "submission_3": [b"3"]}
    assert (inbox.submissions[0].number, inbox.submissions[0].email) == ("007", "ana@example.org")
    assert [bool(row.doubts) for row in inbox.submissions] == [False, False, True]
    broken = read(files | {"submission_metadata.yml": "a: [b"})
    assert all("cannot be read" in row.doubts[0] for row in broken.submissions)


def test_a_mixed_archive_says_so(read):
    files = ["HW_1_20260013_hal.ipynb", f"HW1_aruiz{ATTEMPT}_{HW}", "patelDev_504_text.html"]
    inbox = read([*files, f"{BEN}Mar 2, 2026 926 PM/{HW}", "index.html"])
    assert list(inbox.rows) == ["aruiz", "Ben Okafor", "HW_1_20260013_hal", "patelDev"]
    assert inbox.layout == "mixed" and "mixed" in inbox.notes[0]


@pytest.mark.parametrize("name", ["1_tiny", "Untitled", "qm"])
def test_files_that_all_kept_one_name_get_a_row_and_a_doubt_each(read, name):
    inbox = read([f"{name}.ipynb", f"{name}(1).ipynb", f"{name} (2).ipynb"])
    assert [(len(row.files), len(row.doubts)) for row in inbox.submissions] == [(1, 1)] * 3


def test_a_row_that_may_hold_two_students_is_doubted(read):
    files = {name: name for name in ("monday/al.ipynb", "monday/bo.ipynb", "cy.ipynb")}
    files |= dict.fromkeys(["cy (1).ipynb", "di.ipynb", "di (1).ipynb"], "same")
    files |= dict.fromkeys(["ed/mine.ipynb", "ed/07_spin_trees.ipynb"], "")
    doubted = {name: bool(row.doubts) for name, row in read(files).rows.items()}
    assert doubted == {"cy": True, "di": False, "ed": False, "monday": True}


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("ending", [".ipynb", f"/{HW}"])
def test_spellings_of_one_name_never_share_a_row(tmp_path, ending):
    names = ["José", unicodedata.normalize("NFD", "José"), "josé"]
    (path := tmp_path / "class.zip").write_bytes(zipped([name + ending for name in names]))
    assert list(opened(path).rows) == ["José", "José #2", "josé"]
    path.write_bytes(zipped(["al.ipynb", "al.ipynb"]))
    assert list(opened(path).rows) == ["al", "al #2"]


@pytest.mark.parametrize(
    ("path", "name", "number"),
    [
        ("ana (1).ipynb", "ana", ""),
        ("ana.json", "ana", ""),
        (f"ana/{HW}", "ana", ""),
        (f"Downloads/{HW}", "1_tiny", ""),
        ("ana.zip", "ana", ""),
        ("HW_1_20260013_hal.ipynb", "HW_1_20260013_hal", ""),
        ("ruizana_LATE_501_9001_hw-2.ipynb", "ruizana", "501"),
        ("ruizana_501_9001_hw.zip", "ruizana", "501"),
        ("Ana Ruiz_501_assignsubmission_file/mine.ipynb", "Ana Ruiz", "501"),
        (f"HW_1_aruiz{ATTEMPT}_{HW}", "aruiz", "aruiz"),
        (f"{BEN}Mar 2, 2026 926 PM/{HW}", "Ben Okafor", "41007"),
    ],
)
def test_one_late_notebook_is_named_as_in_the_class(tmp_path, path, name, number):
    (path := tmp_path / path).parent.mkdir(exist_ok=True)
    path.write_bytes(zipped([HW, "tools.py"]) if path.suffix == ".zip" else NOTEBOOK.encode())
    assert [(row.name, row.number) for row in opened(path).submissions] == [(name, number)]


def test_what_an_upload_holds(monkeypatch):
    inner = zipped({"hw.txt": NOTEBOOK.encode("utf-16"), "data.json": "{}", ".DS_Store": ""})
    upload = File(("a.zip",), lambda: io.BytesIO(zipped({"b.zip": inner, "tools.py": ""})))
    assert [file.name for file in members(upload)] == ["tools.py", "hw.txt", "data.json"]
    assert [file.name for file in members(upload) if is_notebook(file)] == ["hw.txt"]
    monkeypatch.setattr(files_module, "MAX_FILE_BYTES", 10)
    with pytest.raises(TooLarge):
        members(upload)


def test_a_class_is_not_held_in_memory(tmp_path):
    path = tmp_path / "class.zip"
    path.write_bytes(zipped({f"s{n}.zip": zipped({HW: "x" * 10**6}) for n in range(30)}))
    tracemalloc.start()
    inbox = open_inbox(path, "1_tiny", [])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(inbox.submissions) == 30 and peak < 10**7
