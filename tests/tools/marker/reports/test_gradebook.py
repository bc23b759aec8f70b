"""Class lists, and the files that go back to Canvas and Moodle."""

import csv
import io
import zipfile

import pytest

from spinbook_tools.marker.sheet.roster import Roster
from spinbook_tools.marker.sheet.tables import read_table
from tests.tools.marker.office import office  # noqa: F401

# ruff: noqa: F811

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (70),Powers (71),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,10.00,(read only)
"Núñez, Zoë",501,0071,znunez,A,4.00,,80
"Lee, Sam",502,0072,slee,A,,,
"Lee, Sam",503,0073,slee2,A,,,
"Okafor, Ben",504,0074,bokafor,A,,,
"Student, Test",599,,abc,A,,,
"""
WORKSHEET = """Identifier,Full name,Email address,Status,Grade,Maximum Grade,\
Grade can be changed,Last modified (submission),Last modified (grade),Feedback comments
Participant 11,Ana de_Ruiz,ana@example.org,Submitted - 2 hours late,,100.00,Yes,-,-,
Participant 12,Ben Okafor,ben@example.org,No submission,,100.00,Yes,-,-,
"""
GERMAN = """ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,\
Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung)
Teilnehmer/in11,Ana de_Ruiz,ana@example.org,Abgegeben,,"7,50",-,-
"""
GRADEBOOK = """First name,Last name,ID number,Institution,Department,Email address,\
Assignment: Week 1 (Real),Assignment: Week 10 (Real),Course total (Real),\
Last downloaded from this course
Ana,Ruiz,,,,ana@example.org,-,-,-,1767225600
"""


def upload(office):
    return list(csv.reader(io.StringIO(office.read("marks_upload.csv"))))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Zoë Núñez\nBen Okafor\n", "utf-8"),
        ("Núñez, Zoë\r\nOkafor, Ben\r\n", "cp1252"),
        ("Class of 2026\n\nSurname;First name\nNúñez;Zoë\nOkafor;Ben\n;\n", "utf-8-sig"),
        ("71\tZoë Núñez\tz@example.org\n72\tBen Okafor\tb@example.org", "utf-16"),
        ("Zoë Núñez <z@example.org>\nBen Okafor <b@example.org>", "mac_roman"),
        ("sep=;\nE-mail; NAME \nz@example.org;Núñez, Zoë\nb@example.org;Okafor, Ben", "utf-8"),
    ],
)
def test_a_plain_list_however_it_is_saved(office, text, encoding):
    roster = Roster(read_table(office.write("class.csv", text, encoding))[0])
    assert len(roster.people) == 2 and "Núñez" in roster.people[0].name
    for name in ("nunezzoe", "núñezzoë", "nezzo", "NUNEZ Zoe", "Zoe_Nunez_hw1"):
        assert roster.find(name, "", "", "plain") == (roster.people[:1], "")
    for name in ("zoe", "Zoe M Nunez", "Zoe Nunes"):
        people, doubt = roster.find(name, "", "", "plain")
        assert people == roster.people[:1] and doubt


def test_numbers_logins_and_emails():
    roster = Roster(list(csv.reader(io.StringIO(CANVAS))))
    zoe, sam, other_sam, ben = roster.people
    assert roster.find("leesam", "503", "", "canvas") == ([other_sam], "")
    assert roster.find("slee", "", "", "plain") == ([sam], "")
    assert roster.find("hw_0074", "", "", "plain") == ([ben], "")
    assert roster.find("who", "71", "", "") == ([zoe], "")
    for name, number in [
        ("leesam", ""),
        ("teamred", "501"),
        ("okaforben", "501"),
        ("okaforben", "999"),
    ]:
        assert roster.find(name, number, "", "canvas")[1]
    assert roster.find("Ida Roe", "501", "", "moodle")[1]


def test_canvas_gets_settled_marks_in_its_own_column_and_scale(office):
    office.hand_in("in/nunezzoe.ipynb", 2, 1.5)
    office.hand_in("in/Sam Lee.ipynb")
    said = office.grade("in", "--roster", office.write("in/canvas.csv", CANVAS))
    assert "Handed in nothing (1 of 4): Okafor, Ben" in said and "scaled to 10" in said
    assert "could be Lee, Sam (502) or Lee, Sam (503)" in office.column("status")["Sam Lee"]
    assert "502" not in office.read("marks_feedback/Sam Lee.html")
    assert upload(office) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Powers (71)"],
        ["Points Possible", "", "", "", "", "10.00"],
        ["Núñez, Zoë", "501", "0071", "znunez", "A", "7"],
    ]
    office.edit({"Sam Lee": {"number": "503"}})
    assert "Handed in nothing (2 of 4)" in office.update()
    office.grade(office.hand_in("bokafor.ipynb", status="timeout in q2"))
    assert {line[1]: line[-1] for line in upload(office)[2:]} == {"501": "7", "503": "10"}
    office.edit({"Okafor, Ben": {"status": "OK", "q2": "0"}})
    office.update()
    assert {line[1]: line[-1] for line in upload(office)[2:]}["504"] == "4"
    assert len(office.rows()) == 4


def test_a_rearranged_export_goes_back_as_canvas_needs_it(office):
    text = "section,id,powers (71),student\n,,10,Points Possible\nA,504,,Ben Okafor\n"
    office.grade(office.hand_in("okaforben.ipynb"), "--roster", office.write("c.csv", text))
    assert office.read("marks_upload.csv").splitlines() == [
        "Student,ID,Section,powers (71)",
        "Points Possible,,,10",
        "Ben Okafor,504,A,10",
    ]


def test_a_stray_byte_and_a_total_do_not_spoil_a_list(office, capsys):
    path = office.write("class.csv", "Zoë Núñez\nTotal\n")
    path.write_bytes(path.read_bytes() + b"Ren\xe9")
    rows, _ = read_table(path)
    assert [person.name[:3] for person in Roster(rows).people] == ["Zoë", "Ren"]
    assert "damaged" in capsys.readouterr().out


def test_a_late_notebook_finds_its_row_by_the_list_and_never_a_namesakes(office):
    office.hand_in("in/okaforben_504_9001_hw.ipynb", 0, 0)
    office.hand_in("in/leesam_502_9002_hw.ipynb", 1, 0)
    office.grade("in", "--roster", office.write("c.csv", CANVAS))
    for name in ("bokafor", "leesam", "leesam"):
        office.grade(office.hand_in(f"{name}.ipynb"))
    scores = {name: score for name, score in office.column("score").items() if score}
    assert scores == {"leesam": "1", "okaforben": "5", "leesam (2)": "5"}
    assert office.column("status")["leesam (2)"].startswith("review")
    office.grade("leesam.ipynb", "--student", "503")
    assert {line[1]: line[-1] for line in upload(office)[2:]} == {
        "502": "2",
        "503": "10",
        "504": "10",
    }


def test_two_rows_for_one_person_are_both_held_back(office):
    office.hand_in("in/Ben Okafor.ipynb")
    office.hand_in("in/bokafor.ipynb", 0, 0)
    assert "Not settled (2)" in office.grade("in", "--roster", office.write("c.csv", CANVAS))
    assert len(upload(office)) == 2


@pytest.mark.parametrize(("text", "grade"), [(WORKSHEET, "100"), (GERMAN, "7,5")])
def test_moodle_gets_its_worksheet_and_a_feedback_zip(office, text, grade):
    office.hand_in("in/Ana de_Ruiz_11_assignsubmission_file/hw.ipynb")
    office.grade("in", "--roster", office.write("worksheet.csv", text))
    headings, ana, *_ = csv.reader(io.StringIO(text))
    assert upload(office) == [headings, [*ana[:4], grade, *ana[5:]]]
    with zipfile.ZipFile(office.folder / "marks_feedback.zip") as archive:
        (name,) = archive.namelist()
        assert b"5 of 5 points" in archive.read(name)
    assert name.split("_", 4) == ["Ana de Ruiz", "11", "assignsubmission", "file", "/feedback.html"]
    if text == WORKSHEET:
        assert office.column("late")["Ana de_Ruiz"] == "2 hours late"
        office.edit({"Ana de_Ruiz": {"comment": "x < y"}, "Ben Okafor": {"score": "0"}})
        office.update()
        assert [(line[4], line[-1]) for line in upload(office)[1:]] == [
            ("0", ""),
            ("100", "<p>x &lt; y</p>"),
        ]


def test_the_column_of_a_gradebook_is_never_guessed(office):
    roster = office.write("grades.csv", GRADEBOOK)
    said = office.grade(office.hand_in("Ruiz Ana.ipynb", 1, 3), "--roster", roster)
    assert "--column" in said and not (office.folder / "marks_upload.csv").exists()
    assert "Week 10" in office.update("--column", "Week", code=1)
    assert "not scaled" in office.update("--column", "week 1")
    office.update("--points", "100")
    assert [line[-2:] for line in upload(office)] == [
        ["Email address", "Assignment: Week 1 (Real)"],
        ["ana@example.org", "80"],
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "names nobody"), ("PK\x03\x04", "save it as CSV"), ('Ana\n"Ben\nCy', "never closed")],
)
def test_a_bad_list_is_refused_before_marking(office, text, cause):
    roster = office.write("class.csv", text)
    assert cause in office.grade(office.hand_in("ana.ipynb"), "--roster", roster, code=1)
    assert not office.sheet.exists()
