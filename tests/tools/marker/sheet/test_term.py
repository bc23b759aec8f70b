"""The weeks after the first marking: late files, other assignments, and what was typed."""

import pytest

from tests.tools.marker.classroom import write_source
from tests.tools.marker.office import office  # noqa: F401
from tests.tools.marker.reports.test_gradebook import CANVAS, upload

# ruff: noqa: F811

NAMELESS = "review: this may be the same student as any other"


def uploaded(office):
    return {line[1]: line[-1] for line in upload(office)[2:]}


def is_review(office, name):
    return office.column("status")[name].startswith("review")


@pytest.mark.parametrize("name", ["hw", "Untitled", "homework 2", "zoe", "leesam"])
def test_a_second_late_file_with_a_vague_name_gets_its_own_row(office, name):
    roster = office.write("c.csv", CANVAS)
    office.grade(office.hand_in(f"Downloads/{name}.ipynb"), "--roster", roster)
    office.edit({name: {"number": "504"}})
    office.grade(f"Downloads/{name}.ipynb")  # the same file is still the same student's
    assert uploaded(office) == {"504": "10"}
    office.grade(office.hand_in(f"Downloads/{name} (1).ipynb", 1, 0))
    assert uploaded(office) == {"504": "10"} and is_review(office, f"{name} (2)")


def test_nor_does_the_handouts_name_replace_a_row_without_a_list(office):
    for points in (2, 1):
        office.grade(office.hand_in("Downloads/hw.ipynb", points))
    assert office.column("score") == {"hw": "5", "hw (2)": "4"} and is_review(office, "hw (2)")


@pytest.mark.parametrize(
    ("first", "second", "is_same"),
    [
        ("Wei Li_11_assignsubmission_file/hw", "Li Wei", False),
        ("Wei Li", "li_wei", False),
        ("liwei_11_9001_hw", "Li Wei", False),
        ("liwei_11_9001_hw", "Wei Li", True),
        ("Wei Li", "Li, Wei", True),
        ("Zoë Núñez", "zoe_nunez", True),
        ("Zoë Núñez", "Zo Nez", False),
        ("Wei Li_11_assignsubmission_file/hw", "11", True),
    ],
)
def test_a_name_replaces_a_mark_only_in_its_own_order(office, first, second, is_same):
    office.hand_in(f"in/{first}.ipynb")
    office.grade()
    office.grade(office.hand_in("late.ipynb", 1, 0), "--student", second)
    assert list(office.column("score").values()) == (["1"] if is_same else ["5", "1"])
    assert is_same or is_review(office, second)


def test_a_list_tells_swapped_names_apart_and_a_lookalike_replaces_nothing(office):
    office.hand_in("in/Wei Li.ipynb")
    office.hand_in("in/Ruiz Ana.ipynb")
    office.grade("in", "--roster", office.write("c.csv", "Wei Li\nLi Wei\nAna Ruiz\nBo Ek"))
    office.grade(office.hand_in("Li Wei.ipynb", 1, 0))
    office.grade(office.hand_in("Bo Ek.ipynb"))
    office.grade(office.hand_in("Ek Bo.ipynb", 0, 0))
    scores = {"Wei Li": "5", "Li Wei": "1", "Ruiz Ana": "5", "Bo Ek": "5", "Ek Bo": "0"}
    assert office.column("score") == scores
    assert [name for name in scores if is_review(office, name)] == ["Bo Ek", "Ek Bo"]


@pytest.mark.parametrize(
    ("first", "second"), [("Powers", "Roots"), ("Спины", "Деревья"), ("自旋 1", "树 1")]
)
def test_two_assignments_share_no_sheet_or_pages(office, first, second):
    office.source = write_source(office.folder / f"{first}.ipynb", first)
    for name in ("ana", "ben"):
        office.hand_in(f"in/{name}.ipynb")
    office.grade()
    office.edit({}, "cp1252")  # which loses the letters of most titles
    office.update()
    pages = {path: path.read_bytes() for path in (office.folder / "marks_feedback").iterdir()}
    earlier, office.source = office.source, write_source(office.folder / f"{second}.ipynb", second)
    office.grade(office.hand_in("ana.ipynb", 1, 0))
    office.update()
    assert office.column("score") == {"ana": "1"}
    assert all(path.read_bytes() == page for path, page in pages.items())
    assert second in office.read(f"{second}_marks_feedback/ana.html")
    office.source, office.sheet = earlier, office.folder / "marks.csv.2.bak"
    office.update()  # the old sheet kept its record
    assert office.column("score") == {"ana": "5", "ben": "5"}
    assert '"ben"' in office.read("marks.csv.2.bak.record")


def test_nor_a_named_folder_even_under_one_title(office):
    for name in ("week1", "week2"):
        office.source = write_source(office.folder / f"{name}.ipynb")
        office.sheet = office.folder / f"{name}.csv"
        office.grade(office.hand_in("ana.ipynb"), "--feedback", office.folder / "pages")
    assert "week1" in office.read("pages/ana.html") and "week2" in office.read(
        "week2_pages/ana.html"
    )


@pytest.mark.parametrize("listed", [True, False])
def test_a_late_notebook_keeps_the_typed_maximum(office, listed):
    options = ("--roster", office.write("c.csv", CANVAS)) if listed else ()
    office.grade(office.hand_in("znunez.ipynb", 2, 0), *options)
    office.edit(dict.fromkeys(office.rows(), {"max_score": "2"}))
    office.update()
    office.grade(office.hand_in("bokafor.ipynb"))
    assert set(office.column("max_score").values()) == {"2"}
    assert not listed or uploaded(office) == {"501": "10", "504": "10"}  # a bonus stops at 10


def test_a_maximum_that_nobody_typed_follows_the_source(office):
    office.grade(office.hand_in("znunez.ipynb"), "--roster", office.write("c.csv", CANVAS))
    office.add_essay()
    office.edit(dict.fromkeys(office.rows(), {"essay": ""}))
    office.grade("znunez.ipynb")
    office.grade(office.hand_in("bokafor.ipynb"))
    assert set(office.column("max_score").values()) == {"7"}


@pytest.mark.parametrize(
    ("typed", "is_fine"),
    [({"score": "45"}, False), ({"max_score": "0"}, False), ({"score": "5", "q1": "0"}, True)]
    + [({"score": "85", "max_score": "100"}, True), ({"score": "5", "max_score": "4"}, True)],
)
def test_an_impossible_total_is_reviewed(office, typed, is_fine):
    office.grade(office.hand_in("znunez.ipynb"), "--roster", office.write("c.csv", CANVAS))
    office.edit({"znunez": typed})
    office.update()
    assert bool(uploaded(office)) == is_fine != is_review(office, "znunez")


def test_a_comment_column_may_give_only_the_start_of_a_question(office):
    text = office.source.read_text().replace('"q1"', '"q1_square"').replace('"q2"', '"q10_cube"')
    office.source.write_text(text)
    office.write("ana.ipynb", '{"status": "ok", "points": {"q1_square": 2, "q10_cube": 3}}')
    office.grade("ana.ipynb")
    office.edit({"ana": {"Q1 comment": "Neat", "q10_cube comments": "Tidy", "q7 comment": "Lost"}})
    said, page = office.update(), office.read("marks_feedback/ana.html")
    assert page.index("Neat") < page.index("q10_cube") < page.index("Tidy")
    assert "No page shows 'q7 comment'" in said and said.count("No page") == 1


def test_a_new_picture_puts_a_typed_mark_in_doubt(office):
    office.add_essay()
    for picture in ("AAAA", "AAAA", "BBBB"):
        answer = {"written": {"essay": "See"}, "comments": {"essay": f"See {picture}"}}
        office.grade(office.hand_in("ana.ipynb", **answer))
        assert ("has changed" in office.column("status")["ana"]) == (picture == "BBBB")
        office.edit({"ana": {"essay": "2"}})
        office.update()


@pytest.mark.parametrize("file", ["weights.ipynb", "tarea2.ipynb", "emailed/hw.ipynb"])
def test_a_row_that_had_to_be_renamed_is_not_found_by_its_old_name(office, file):
    office.grade(office.hand_in(file))
    (name,) = office.rows()
    office.edit({name: {"student": "Ben Osei"}})
    office.grade(file)  # the same work is still his
    assert office.column("status") == {"Ben Osei": "ok"}
    office.grade(office.hand_in(file, 1, 0))
    assert office.column("score") == {"Ben Osei": "5", f"{name} (2)": "1"}
    assert office.column("status")[f"{name} (2)"].endswith("same student as Ben Osei")


@pytest.mark.parametrize(
    ("file", "is_hers"),
    [("sam", False), ("ben hw 1002", False), ("phys_1002", False), ("hw 2026", False)]
    + [("hw_1002", True), ("lee_1002", True), ("phys_s1234", True), ("2026", True)]
    + [("lee_sl2041", True)],
)
def test_a_stray_number_or_a_shared_first_name_replaces_nothing(office, file, is_hers):
    text = "name,id,number,login,email\nSam Osei,1004,,,\n"
    text += "Sam Lee,1002,2026,s1234,sam@x.example sl2041@x.example"
    office.grade(office.hand_in("Sam Lee.ipynb"), "--roster", office.write("c.csv", text))
    office.grade(office.hand_in(f"Downloads/{file}.ipynb", 1, 0))
    assert office.column("score")["Sam Lee"] == ("1" if is_hers else "5")
    assert is_hers or is_review(office, file)


@pytest.mark.parametrize("name", ["Okafor Ben", "Okafor Ben hw2"])
def test_a_late_swapped_name_waits_for_the_instructor_however_often_it_is_marked(office, name):
    office.grade(office.hand_in("znunez.ipynb"), "--roster", office.write("c.csv", CANVAS))
    for points in (1, 1, 2):
        office.grade(office.hand_in(f"{name}.ipynb", points))
        assert uploaded(office) == {"501": "10"}
        assert office.column("status")[name].count("same student as Okafor, Ben") == 1
    office.edit({name: {"status": "ok"}})
    office.grade(f"{name}.ipynb")
    assert uploaded(office) == {"501": "10", "504": "10"}


def test_a_late_file_that_names_nobody_is_reviewed_without_a_list(office):
    office.grade(office.hand_in("ana.ipynb"))
    office.grade(office.hand_in("Downloads/hw.ipynb"))
    assert office.column("status") == {"ana": "ok", "hw": NAMELESS}


def test_a_missing_student_never_takes_over_a_renamed_row(office):
    office.grade(office.hand_in("Ben Okafor.ipynb", status="review: why"))
    office.edit({"Ben Okafor": {"student": "Ida Roe"}})
    office.update("--roster", office.write("c.csv", "Ben Okafor\nIda Roe"))
    assert office.column("status") == {"Ida Roe": "review: why", "Ben Okafor (2)": "no submission"}


def test_a_source_of_the_same_name_and_title_that_asks_for_other_things_is_refused(office):
    office.grade(office.hand_in("ana.ipynb"))
    before, text = office.sheet.read_bytes(), office.source.read_text()
    office.source = office.write("ps2/hw.ipynb", text.replace("square", "f").replace("cube", "g"))
    assert "another --csv" in office.grade(office.hand_in("ana.ipynb", 0, 0), code=1)
    assert office.sheet.read_bytes() == before
    office.source.write_text(text.replace("cube", "g"))  # a correction
    office.update()


@pytest.mark.parametrize(
    ("typed", "shared"), [("4 4 3", "4"), ("3 4", "4"), ("4 5", "5"), ("0 0", "5")]
)
def test_a_late_notebook_gets_the_maximum_that_most_of_the_class_has(office, typed, shared):
    for number in range(len(typed.split())):
        office.hand_in(f"in/student{number}.ipynb")
    office.grade()
    office.edit({f"student{n}": {"max_score": text} for n, text in enumerate(typed.split())})
    office.grade(office.hand_in("znunez.ipynb"), "--roster", office.write("c.csv", CANVAS))
    assert office.column("max_score")["znunez"] == shared
    office.edit(
        {name: {"max_score": ""} for name, score in office.column("score").items() if score}
    )
    office.grade(office.hand_in("bokafor.ipynb"))
    assert set(office.column("max_score").values()) == {"5"}


def test_a_second_comment_column_for_a_written_answer_is_shown_too(office):
    office.add_essay()
    office.source.write_text(office.source.read_text().replace('"essay"', '"q3_why"'))
    office.grade(office.hand_in("ana.ipynb", written={"q3_why": "So."}))
    office.edit({"ana": {"q3_why comment": "Clear", "q3 comment": "Short"}})
    assert "No page" not in office.update()
    for page in "marks_feedback/ana.html", "marks_answers.html":
        assert ">Clear<" in office.read(page) and ">Short<" in office.read(page)


def test_a_lost_record_gives_nobody_a_second_row(office):
    office.hand_in("in/ruizana_4101_9001_hw.ipynb")
    office.hand_in("in/benny.ipynb")
    office.grade()
    office.edit({"ruizana": {"number": "4101.0"}, "benny": {"number": "4102"}})
    (office.folder / "marks.csv.record").unlink()
    office.grade()
    assert office.column("status") == {"ruizana": "ok", "benny": "ok"}


def test_the_comment_column_may_be_renamed_comments(office):
    office.grade(office.hand_in("ana.ipynb"))
    office.edit({"ana": {"comment": "Neat"}})
    office.sheet.write_text(office.read("marks.csv").replace(",comment,", ",Comments,"))
    office.update()
    assert "Neat" in office.read("marks_feedback/ana.html")
