"""A source means what it means in nbgrader, or is refused with the cell named."""

import json
import tracemalloc

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from nbgrader.utils import determine_grade

from spinbook_tools.marker import notebook_io as notebooks
from spinbook_tools.marker.notebook_io import GradingError, TooLarge, read_notebook
from spinbook_tools.marker.release.assignment import Assignment, release
from spinbook_tools.marker.scoring.marking import Score, score


def role(cell, name, **flags):
    usual = {"grade": False, "solution": False, "locked": False, "schema_version": 3}
    cell.metadata["nbgrader"] = usual | {"grade_id": name} | flags
    return cell


def answer(body="return 2 * x", fences=("### BEGIN SOLUTION", "### END SOLUTION")):
    text = "\n    ".join(["def double(x):", fences[0], body, fences[1]])
    return role(new_code_cell(text), "double", solution=True)


def question(text="assert double(2) == 4", name="q1", **flags):
    return role(new_code_cell(text), name, **{"grade": True, "points": 2} | flags)


def save(folder, *cells):
    (folder / "hw.ipynb").write_text(json.dumps(new_notebook() | {"cells": cells}))
    return folder / "hw.ipynb"


@pytest.mark.parametrize(
    ("value", "stderr", "points", "doubted"),
    [
        ("", "", 2, False),
        ("1.5", "", 1.5, False),
        ("0", "", 0, False),
        ("True", "", 2, False),
        ("False", "", 2, True),
        ("np.float64(0.5)", "", 2, True),
        ("-1", "", 2, True),
        ("nan", "", 2, True),
        ("1", "debugging\n", 0, True),
    ],
)
def test_scores_agree_with_nbgrader(value, stderr, points, doubted):
    outputs = [new_output("stream", name="stderr", text=stderr)] if stderr else []
    outputs += [new_output("execute_result", {"text/plain": value})] if value else []
    theirs, _ = determine_grade(nbformat.from_dict(question() | {"outputs": outputs}))
    found = score(question(), value, stderr)
    assert found.points == points == theirs
    assert ("q1" in "".join(found.doubts)) == doubted and "hidden" not in found.comment


def test_stderr_and_credit_beyond_the_points():
    assert score(question("print('no', file=sys.stderr)"), "", "no")[::2] == (0, ())
    warning = "/a/b.py:3: DeprecationWarning: old\n  f(x)\n"
    assert score(question("warnings.warn('old')"), "", warning)[::2] == (0, ())
    assert score(question("if wrong: print('no', file=sys.stderr)"), "", warning) == Score(2)
    assert "q1 ends in 6" in score(question(), "6", "").doubts[0]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (question("### AUTOTEST double(2)"), "--source_with_tests"),
        (question("  # HASHED AUTOTEST double(2)"), "--source_with_tests"),
        (question(name="double"), "same ID as cell 2"),
        (question(schema_version=4), "too new"),
        (question(points="two"), "not valid"),
        (question("### BEGIN HIDDEN TESTS\nassert 1"), "in pairs"),
        (question("### BEGIN SOLUTION\n1\n### END SOLUTION"), "non-solution cell"),
        (question("# HIDDEN START\nassert 1\n# HIDDEN END"), "students would see"),
        (question("# BEGIN_HIDDEN_TESTS\n\nassert 1\n# END_HIDDEN_TESTS\n"), "students would see"),
        (role(new_markdown_cell("Draw."), "draw", task=True), "ID and points"),
        (new_markdown_cell("BEGIN MARK SCHEME\n1 each\nEND MARK SCHEME"), "task"),
    ],
)
def test_a_refusal_names_the_cell(tmp_path, cell, message):
    worked = new_markdown_cell("Add it to itself.", metadata={"tags": ["solution"]})
    with pytest.raises(GradingError, match=f"hw.ipynb: cell 3.*{message}"):
        Assignment(save(tmp_path, worked, answer(), cell))


@pytest.mark.parametrize("old", [{"points": "2"}, {"schema_version": 1}, {"schema_version": 2}])
def test_older_schemas(tmp_path, old):
    cell = question()
    del cell.metadata.nbgrader["schema_version"]
    cell.metadata.nbgrader.update(old)
    assert Assignment(save(tmp_path, answer(), cell)).points == {"q1": 2}


def test_version_3_notebooks(tmp_path):
    cells = [new_markdown_cell("# Old"), answer(), question()]
    texts = [cell.source for cell in cells]
    (tmp_path / "hw.ipynb").write_text(nbformat.writes(new_notebook(cells=cells), version=3))
    assignment = Assignment(tmp_path / "hw.ipynb")
    assert [c.source for c in assignment.source.cells] == texts
    assert (assignment.title, assignment.points) == ("Old", {"q1": 2})


def test_questions_marked_only_by_hand_keep_their_secrets(tmp_path):
    text = "Draw.\n=== BEGIN MARK SCHEME ===\nSECRET\n=== END MARK SCHEME ==="
    task = role(new_markdown_cell(text), "draw", task=True, locked=True, points=3)
    essay = new_markdown_cell(
        "![](attachment:a.png)", attachments={"a.png": {"image/png": "SECRET"}}
    )
    source = save(tmp_path, task, role(essay, "why", grade=True, solution=True, points=1))
    assert Assignment(source).by_hand == ["draw", "why"]
    assert "SECRET" not in release(source, tmp_path / "out").read_text()


def test_the_markers_of_a_course(tmp_path):
    (tmp_path / "nbgrader_config.py").write_text(
        "c = get_config()\nc.ClearSolutions.begin_solution_delimeter = 'ANFANG'\n"
        "c.ClearSolutions.end_solution_delimeter = 'ENDE'"
    )
    (folder := tmp_path / "source").mkdir()
    source = save(folder, answer(fences=("# ANFANG", "# ENDE")), question())
    stub = "def double(x):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
    assert Assignment(source).released.cells[0].source == stub


def test_a_copy_released_by_nbgrader_is_no_source(tmp_path):
    cell = role(new_code_cell("# YOUR CODE HERE"), "double", solution=True, checksum="0" * 32)
    with pytest.raises(GradingError, match="student copy"):
        Assignment(save(tmp_path, cell, question()))


def test_huge_outputs_are_skipped_unparsed(monkeypatch):
    cell = new_code_cell('x = {"outputs": [1]}')
    cell.outputs = [{"text": ['] \\" [[' + "x" * 1000] * 8000}, {"text": "y" * 8_000_000}]
    text = json.dumps({"cells": [cell, cell]})
    data = text.encode()
    tracemalloc.start()
    found = read_notebook(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [c.source for c in found.cells] == [cell.source] * 2 and peak < len(data) / 4
    assert read_notebook(text.encode("utf-16")) == found
    with pytest.raises(GradingError, match="cut short"):
        read_notebook(data[:-5000])
    monkeypatch.setattr(notebooks, "MAX_BYTES", 100)
    with pytest.raises(TooLarge):
        read_notebook(data)
