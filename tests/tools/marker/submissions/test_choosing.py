"""Finding the work among a student's files, and its true status, without running it."""

import copy
import io
import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from spinbook_tools.marker.analysis.statements import split
from spinbook_tools.marker.notebook_io import GradingError
from spinbook_tools.marker.release.assignment import Assignment
from spinbook_tools.marker.submissions.choosing import choose_work
from spinbook_tools.marker.submissions.files import File, folder_files
from tests.tools.marker.classroom import CUBE, SQUARE, answered, graded_cell, write_source


@pytest.fixture
def powers(tmp_path):
    return Assignment(write_source(tmp_path / "hw.ipynb"))


def choose(assignment, notebook, **others):
    files = {"hw.ipynb": notebook, **others}
    data = {name: json.dumps(content).encode() for name, content in files.items()}
    uploads = [File(tuple(n.split("/")), lambda n=n: io.BytesIO(data[n])) for n in data]
    return choose_work(assignment, uploads)


@pytest.mark.parametrize(
    ("code", "is_answered"),
    [
        ("!pip install spinbook\ndef square(x):\n    raise NotImplementedError()", False),
        ('def square(y):\n    """Older words."""\n    raise NotImplementedError', False),
        ("def square(x):\n    y = x * x\n    raise NotImplementedError()", True),
        ("def square(x)\n    return 1", True),
    ],
)
def test_blank_means_that_nothing_was_tried(powers, code, is_answered):
    assert choose(powers, answered(powers.released, square_answer=code)).answered == is_answered


def test_another_notebook_is_known_without_a_stamp_and_passed_over(powers):
    cells = [new_markdown_cell("# Roots"), graded_cell("a", SQUARE), graded_cell("b", "", 1)]
    other = nbformat.v4.new_notebook(cells=cells)
    with pytest.raises(GradingError, match="wrong assignment: hw.ipynb is Roots"):
        choose(powers, other)
    chapter = nbformat.v4.new_notebook(cells=[new_code_cell("square = 4")])
    mine = answered(powers.released, square_answer=SQUARE)
    assert choose(powers, mine, **{"07.ipynb": chapter}) == choose(powers, mine)
    assert "may be another" in choose(powers, chapter).doubts[0]


def test_an_answer_in_markdown_is_a_doubt(powers):
    notebook = answered(powers.released, cube_answer=CUBE)
    notebook.cells[2].cell_type = "markdown"
    assert not choose(powers, notebook).doubts
    notebook.cells[2].source = SQUARE
    assert choose(powers, notebook).doubts == [
        "square_answer is in a Markdown cell, so it was not run"
    ]


def test_only_safe_files_come_along(powers):
    names = ["../up.py", "C:x.py", "nul.txt", "Random.py", "spinbook/__init__.py", "qiskit.py"]
    safe = {"tools.py": 1, "data/a.csv": 1}
    work = choose(powers, powers.released, **dict.fromkeys(names, 1), **safe)
    assert set(work.files) == set(safe)


def test_a_written_answer_includes_the_cells_added_below_it(tmp_path):
    source = nbformat.read(path := write_source(tmp_path / "hw.ipynb"), 4)
    essay = new_markdown_cell("Because.", metadata=graded_cell("essay", "", 1).metadata)
    essay.metadata["nbgrader"].update(solution=True, locked=False)
    source.cells.insert(2, essay)
    nbformat.write(source, path)
    assignment = Assignment(path)
    notebook = copy.deepcopy(assignment.released)
    assert choose(assignment, notebook).written == {"essay": ""}
    notebook.cells.insert(3, new_markdown_cell("It is even."))
    assert choose(assignment, notebook).written == {"essay": "It is even."}


@pytest.mark.parametrize(
    ("cell", "statements"),
    [
        ("é = 1; b = 'é'\n@cache\ndef f(): pass", ["é = 1", "b = 'é'", "@cache\ndef f(): pass"]),
        ("!{sys.executable} -m pip install a \\\n b\nimport a, b", ["import a", "import b"]),
        ("%%extra a\nx = 1", ["get_ipython().run_line_magic('extra', 'a')", "x = 1"]),
        ("%%bash\npip install a", []),
        ("%%time\n%time x = 1", ["x = 1"]),
        ("a = [\n1]\nb = (\nc = 2", ["a = [\n1]", "b = (", "c = 2"]),
    ],
)
def test_a_cell_is_cut_into_statements(cell, statements):
    assert [statement.code.strip() for statement in split(cell)] == statements


def test_the_markers_own_backups_are_not_handed_in(tmp_path):
    for name in ("marks.csv.1.bak", "marks.csv.1.bak.record", "ana.record"):
        (tmp_path / name).touch()
    assert [file.name for file in folder_files(tmp_path, [tmp_path / "marks.csv"])] == [
        "ana.record"
    ]
