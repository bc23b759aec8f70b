"""What the platform holds already, Moodle in any language and in teams, and Canvas's pages."""

import zipfile

import pytest

from spinbook_tools.marker.sheet.roster import Roster
from spinbook_tools.marker.sheet.tables import read_table
from tests.tools.marker.office import office  # noqa: F401
from tests.tools.marker.reports.test_gradebook import CANVAS, GRADEBOOK, upload

# ruff: noqa: F811

ENGLISH = "Identifier,Full name,Email address,Status,{}Grade,Maximum grade,Grade can be changed,"
ENGLISH += "Last modified (submission),Last modified (grade),Feedback comments"
SPANISH = "Identificador,Nombre completo,Dirección de correo,Estado,{}Calificación,Máxima,"
SPANISH += (
    "Puede ser cambiada,Última modificación (entrega),Última modificación (calificación),Notas"
)
JAPANESE = "識別子,フルネーム,メール,状態,{}評点,最大評点,"
JAPANESE += "変更可能,最終更新日時（提出）,最終更新日時（評定）,コメント"
any_language = pytest.mark.parametrize("headings", [ENGLISH, SPANISH, JAPANESE])
ANA = "in/Ana Ruiz_1_assignsubmission_file/hw.ipynb"


def worksheet(office, headings, status="Sent", grade="", teams=()):
    lines = [headings.format(("Group," if headings == ENGLISH else "Grupo,") if teams else "")]
    for i, name in enumerate(["Ana Ruiz", "Ben Osei", "Cy Wu"][: len(teams) or 1], start=1):
        team = f"{teams[i - 1]}," if teams else ""
        lines.append(
            f"Participante {i},{name},u{i}@x.example,{status},{team}{grade},10.00,Yes,-,-,"
        )
    return "--roster", office.write("w.csv", "\n".join(lines))


def grades(office, place=4):
    return {line[1]: line[place] for line in upload(office)[1:]}


def packed(office):
    with zipfile.ZipFile(office.folder / "marks_feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@any_language
def test_a_worksheet_in_any_language(office, headings):
    office.hand_in(ANA, 1, 3)
    said = office.grade("in", *worksheet(office, headings))
    assert office.column("status") == {"Ana Ruiz": "ok"} and grades(office) == {"Ana Ruiz": "8"}
    assert "before the feedback zip" in said and "Allow updating records" in said


@any_language
@pytest.mark.parametrize(
    "held", [{"grade": "7.00"}, {"grade": "10.00"}, {"status": "Borrador (no enviado)"}]
)
def test_a_regrade_or_a_draft_waits_for_the_instructor(office, headings, held):
    office.hand_in(ANA, 1, 3)
    (words,) = held.values()
    assert words in office.grade("in", *worksheet(office, headings, **held))
    for _ in range(2):
        assert words in office.column("status")["Ana Ruiz"] and not grades(office)
        office.grade()
    office.edit({"Ana Ruiz": {"status": "ok"}})
    for _ in range(2):
        office.update()
        assert grades(office) == {"Ana Ruiz": "8"} and upload(office)[1][3] != "8"
    office.update(*worksheet(office, headings, grade="3.00"))
    assert not grades(office)
    office.edit({"Ana Ruiz": {"score": "1.5"}})
    office.update()
    assert grades(office) == {"Ana Ruiz": "3"}


def test_a_mark_that_we_once_gave_may_since_have_been_typed_on_the_platform(office):
    office.hand_in(ANA, 0, 0)
    office.grade("in", *worksheet(office, ENGLISH))
    office.edit({"Ana Ruiz": {"q1": "2"}})
    office.update(*worksheet(office, ENGLISH, grade="4.00"))
    assert grades(office) == {"Ana Ruiz": "4"}
    assert "has 0.00 already" in office.update(*worksheet(office, ENGLISH, grade="0.00"))
    assert not grades(office)


@pytest.mark.parametrize("held", ["EX", "7.00", "complete"])
def test_a_used_column_must_be_named_and_its_marks_stay(office, held):
    roster = office.write("c.csv", CANVAS.replace("bokafor,A,,,", f"bokafor,A,,{held},"))
    office.hand_in("in/bokafor.ipynb", 0, 0, status="blank: nothing is answered")
    office.hand_in("in/znunez.ipynb")
    assert "--column" in office.grade("in", "--roster", roster)
    assert not (office.folder / "marks_upload.csv").exists()
    assert f"has {held} already" in office.update("--column", "Powers")
    assert [line[1] for line in upload(office)[2:]] == ["501"]


def test_a_column_that_only_mentions_the_title_is_not_taken(office):
    roster = office.write("c.csv", CANVAS.replace("Powers (71)", "Reading quiz: powers (71)"))
    assert "--column" in office.grade(office.hand_in("znunez.ipynb"), "--roster", roster)


def test_a_gradebook_in_any_language_takes_no_guess(office):
    headings = "Nome,Cognome,Codice,Istituzione,Dipartimento,Indirizzo di posta,"
    headings += "Compito: Foglio 1 (Valore),Totale corso (Valore),Ultimo download da questo corso"
    roster = office.write("g.csv", f"{headings}\nAna,Ruiz,,,,ana@example.org,-,-,1767225600\n")
    assert "--column" in office.grade(office.hand_in("Ana Ruiz.ipynb"), "--roster", roster)
    office.update("--column", "Foglio 1")
    assert [line[-2:] for line in upload(office)][1] == ["ana@example.org", "5"]
    assert upload(office)[0][-1] == "Compito: Foglio 1 (Valore)"
    lone = GRADEBOOK.replace("Assignment: Week 10 (Real),", "").replace("-,-,-", "-,-")
    office.sheet = office.folder / "other.csv"
    assert "--column" in office.grade("Ana Ruiz.ipynb", "--roster", office.write("g.csv", lone))


@any_language
def test_every_member_gets_the_teams_mark_and_the_zip_its_number(office, headings):
    office.hand_in("in/Red team_3_assignsubmission_file/hw.ipynb")
    office.hand_in("in/Blue_1_assignsubmission_file/hw.ipynb", 1, 0)
    office.grade("in", *worksheet(office, headings, teams=["Red_team", "Red_team", "Blue"]))
    assert office.column("status") == {"Blue": "ok", "Red team": "ok"}
    assert grades(office, 5) == {"Ana Ruiz": "10", "Ben Osei": "10", "Cy Wu": "2"}
    assert sorted(name.split("_assign")[0] for name in packed(office)) == ["Blue_1", "Red team_3"]
    office.grade(office.hand_in("late.ipynb", 0, 0), "--student", "1")  # Ana, and not the Blues
    assert office.column("score")["Red team"] == "5" and grades(office, 5) == {"Cy Wu": "2"}
    office.grade(office.hand_in("late.ipynb", 2, 0), "--student", "Blue")
    assert grades(office, 5) == {"Cy Wu": "4"}


@pytest.mark.parametrize("comment", ['Schr\\"odinger', 'a \\\\" b'])
def test_no_backslash_comes_before_a_quotation_mark(office, comment):
    office.hand_in(ANA)
    office.grade("in", *worksheet(office, ENGLISH, status='"Sent, C:\\"'))
    office.edit({"Ana Ruiz": {"comment": comment}})
    office.update()
    assert '\\"' not in office.read("marks_upload.csv")
    assert upload(office)[1][-1].replace("&#92;", "\\") == f"<p>{comment}</p>"


def test_canvas_gets_pages_under_the_numbers_of_each_upload(office):
    office.hand_in("in/nunezzoe_LATE_501_9001_hw.ipynb")
    office.hand_in("in/anon_b7Rt2_9002_hw.ipynb", 1, 0)
    office.hand_in("in/okaforben_504_9003_hw.ipynb", status="review: why")
    office.hand_in("in/emailed.ipynb")
    assert "2 of the 3 settled pages, for Canvas's Re-upload submissions" in office.grade()
    office.grade(office.hand_in("late.ipynb", 2, 1), "--student", "501")
    pages = packed(office)
    assert set(pages) == {"nunezzoe_LATE_501_9001_feedback.html", "anon_b7Rt2_9002_feedback.html"}
    assert "3 of 5 points" in pages["nunezzoe_LATE_501_9001_feedback.html"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,id\nZoë Núñez,1004.0\n", "utf-8"),
        ('name;id\nZoë Núñez;"1004,00"\n', "utf-8"),
        ("name,\0id\nZoë Núñez,1004\n", "utf-8"),
        ("\0name,id\nZoë Núñez,1004\0\0\0", "utf-8"),
        ("name,\0id\r\rZoë Núñez,\0 1004\r", "utf-8"),
        ("name,id\nZoë Núñez,1004\n", "utf-16-le"),
        ("name,id\nZoë Núñez,1004\n", "utf-16-be"),
    ],
)
def test_a_list_that_a_program_has_mangled(office, text, encoding):
    (person,) = Roster(read_table(office.write("c.csv", text, encoding))[0]).people
    assert (person.name, person.number, person.cells[1]) == ("Zoë Núñez", "1004", "1004")


@pytest.mark.parametrize("loss", ["record", "integers"])
def test_a_teams_number_never_becomes_a_participants(office, loss):
    office.hand_in("in/Red_3_assignsubmission_file/hw.ipynb")
    office.hand_in("in/Blue_1_assignsubmission_file/hw.ipynb", 1, 0)
    options = worksheet(office, ENGLISH, teams=["Red", "Red", "Blue"])
    office.grade("in", *options)
    if loss == "record":
        (office.folder / "marks.csv.record").unlink()
    else:
        office.edit({"Red": {"number": "3.0"}, "Blue": {"number": "1.0"}})
    office.update(*options)
    assert grades(office, 5) == {"Ana Ruiz": "10", "Ben Osei": "10", "Cy Wu": "2"}
    assert (office.folder / "marks_feedback.zip").exists() == (loss != "record")


@pytest.mark.parametrize("headings", [ENGLISH, SPANISH])
@pytest.mark.parametrize(
    ("first", "second"), [("Lab 1-12", "Lab 11-2"), ("Lab (1)", "Lab (2)"), ("A (Mo) - 1", "A")]
)
def test_teams_with_like_names_are_told_apart(office, headings, first, second):
    office.hand_in(f"in/{first}_3_assignsubmission_file/hw.ipynb")
    office.hand_in("in/RD1_1_assignsubmission_file/hw.ipynb", 1, 0)
    office.grade("in", *worksheet(office, headings, teams=[first, second, "R&D 1"]))
    assert grades(office, 5) == {"Ana Ruiz": "10", "Cy Wu": "2"}


@pytest.mark.parametrize("columns", ["Correo,Departamento", "Departamento"])
def test_a_draft_is_found_whatever_columns_come_before_the_status(office, columns):
    lines = [SPANISH.format("").replace("Dirección de correo", columns)]
    for i, (name, status) in enumerate([("Ana", "Enviado"), ("Ben", "Borrador (no enviado)")], 1):
        office.hand_in(f"in/{name}_{i}_assignsubmission_file/hw.ipynb")
        own = columns.replace("Correo", f"u{i}@x.example")
        lines.append(f"Participante {i},{name},{own},{status},,10.00,Sí,-,-,")
    assert "Borrador" in office.grade("in", "--roster", office.write("w.csv", "\n".join(lines)))
    assert [line[1] for line in upload(office)[1:]] == ["Ana"]


def test_a_bracket_in_a_name_column_is_not_taken_for_a_mark(office):
    text = "Nombre,Apellido(s),Número de ID,Institución,Departamento,Correo,Tarea:Powers (Valor),"
    text += "Última descarga\nAna,Ruiz,,,,ana@example.org,-,1767225600"
    options = "--roster", office.write("g.csv", text), "--column", "Powers"
    office.grade(office.hand_in("Ana Ruiz.ipynb"), *options)
    assert upload(office)[1] == ["Ana", "Ruiz", "", "", "", "ana@example.org", "5"]


@pytest.mark.parametrize("there", ["Extension agreed", "Extension agreed<p>Good</p>"])
def test_a_comment_goes_after_the_one_in_moodle_and_only_once(office, there):
    office.hand_in(ANA)
    flag, path = worksheet(office, ENGLISH)
    office.grade("in", flag, office.write("w.csv", path.read_text() + there))
    office.edit({"Ana Ruiz": {"comment": "Good"}})
    office.update()
    assert upload(office)[1][-1] == "Extension agreed<p>Good</p>"


def test_a_team_of_one_may_hand_in_late(office):
    office.hand_in("in/Red_3_assignsubmission_file/hw.ipynb")
    office.grade("in", *worksheet(office, ENGLISH, teams=["Red", "Red", "Team 2"]))
    office.grade(office.hand_in("team2.ipynb", 1, 0))
    assert grades(office, 5) == {"Ana Ruiz": "10", "Ben Osei": "10", "Cy Wu": "2"}
