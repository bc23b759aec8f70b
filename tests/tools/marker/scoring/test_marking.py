"""Ordinary habits of students, marked in real kernels."""

import json
import re
import threading
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from spinbook_tools.marker.execution.kernel import Limits
from spinbook_tools.marker.notebook_io import grade_id
from spinbook_tools.marker.release.assignment import Assignment
from spinbook_tools.marker.scoring.marking import mark_work
from spinbook_tools.marker.submissions.choosing import choose_work
from spinbook_tools.marker.submissions.files import folder_files
from tests.tools.marker.classroom import (
    CUBE,
    SECRET,
    SQUARE,
    answered,
    graded_cell,
    hidden,
    write_source,
)

pytestmark = pytest.mark.slow
SOURCES = sorted((Path(__file__).parents[4] / "assignments").glob("*.ipynb"))
# Wrong values that pass the visible checks.
WRONG = {
    "corridor_answers": [17, -0.1, -0.1],
    "best_levels": 2,
    "top_rung": "[*top_rung[:3], -0.1]",
}


def answer(name, code):
    return graded_cell(name, f"### BEGIN SOLUTION\n{code}\n### END SOLUTION")


def assignment_of(folder, *cells):
    nbformat.write(new_notebook(cells=[new_markdown_cell("# Own"), *cells]), folder / "own.ipynb")
    return Assignment(folder / "own.ipynb")


@pytest.fixture
def powers(tmp_path):
    return Assignment(write_source(tmp_path / "hw.ipynb"))


@pytest.fixture
def mark(tmp_path):
    def run(assignment, after=(), files=(), seconds=(60, 300), **answers):
        """``after`` holds the code to add below the cells with the given names."""
        notebook = answered(assignment.released, **answers)
        for name, code in dict(after).items():
            names = [c.metadata.get("nbgrader", {}).get("grade_id") for c in notebook.cells]
            notebook.cells.insert(names.index(name) + 1, new_code_cell(code))
        (folder := tmp_path / "ann").mkdir(exist_ok=True)
        for name, text in {"hw.ipynb": json.dumps(notebook), **dict(files)}.items():
            (folder / name).write_text(text)
        work = choose_work(assignment, folder_files(folder, []))
        return mark_work("ann", assignment, work, Limits(*seconds, 2000, 10), threading.Event())

    return run


def outcome(mark):
    return sum(mark.points.values()), str(mark.status)


@pytest.mark.parametrize(
    ("square", "after"),
    [
        (SQUARE, {"square_answer": "isclose = lambda a, b: False", "q2": "cube = square = 0"}),
        (SQUARE, {"square_answer": "square = square(3)", "q1": "def square(x): return 0"}),
        ("def square(x):\n    return sum([x] * x)", {"square_answer": "sum = 0"}),
        ("def square(x):\n    return sum([x] * x)\nsum = square(3)", {}),
        ("P = [2]\ndef square(x):\n    return x ** P[0]", {"q1": "P[0] = 5"}),
        ("P = [2]\ndef square(x):\n    return x ** P[0]", {"square_answer": "P[0] = 5"}),
        (f"%%time\nimport absent, math\n%absent\n!pip install a \\\n  b\n{SQUARE}", {}),
        (f"import asyncio\nawait asyncio.sleep(0)\nexit()\nname = input()\n{SQUARE}", {}),
        ("def square(x):\n    breakpoint()\n    return x * x", {}),
        ("def square(x):\n    return times(x, x)", {"q2": "from operator import mul as times"}),
        (f"{SQUARE}\n    raise NotImplementedError()\nprint('unclosed", {}),
    ],
)
def test_scratch_work_and_failing_lines_cost_nothing(powers, mark, square, after):
    assert outcome(mark(powers, after, square_answer=square, cube_answer=CUBE)) == (5, "ok")


def test_code_in_a_test_cell_and_a_module_count_but_cannot_hide_ours(powers, mark):
    test = "from tools import times\n" + powers.released.cells[3].source
    files = {"tools.py": "from operator import mul as times", "operator.py": "", "nbformat.py": ""}
    square = "from nbformat import v4\ndef square(x):\n    return v4 and times(x, x)"
    marked = mark(powers, files=files, square_answer=square, q1=test, cube_answer=CUBE)
    assert outcome(marked) == (5, "ok")


def test_only_a_failing_line_that_may_be_the_cause_is_reviewed(powers, mark):
    square = "import absent\ndef square(x):\n    return absent.square(x)"
    marked = mark(powers, square_answer=square, cube_answer="%absent\ncube = abs")
    assert str(marked.status).startswith("review: q1") and "q2" not in str(marked.status)
    assert "No module named 'absent'" in str(marked.status)
    assert "`return absent.square(x)`" in marked.comments["q1"]


def test_a_caught_import_or_another_version_of_a_library_is_reviewed(powers, mark):
    square = "try:\n    from absent import square\nexcept ImportError:\n    square = None"
    cube = "import math\ndef cube(x):\n    return math.cube(x)"
    status = str(mark(powers, square_answer=square, cube_answer=cube).status)
    assert "No module named 'absent'" in status and "has no attribute 'cube'" in status


@pytest.mark.parametrize(
    "square", ["def square[T](x: T): return x * x", "type N = int\nsquare = lambda x: N and x * x"]
)
def test_the_hints_of_a_newer_python_pass_or_are_reviewed(powers, mark, square):
    points, status = outcome(mark(powers, square_answer=square, cube_answer=CUBE))
    assert (points, status) == (5, "ok") or status.startswith("review: q1 may have failed only")


def test_a_progress_bar_in_any_unit_is_free(powers, mark):
    square = "from tqdm import tqdm\ndef square(x): return sum(tqdm([x] * x, unit='shot'))"
    assert outcome(mark(powers, square_answer=square, cube_answer=CUBE)) == (5, "ok")


def test_lines_typed_into_a_provided_cell_keep_their_place(tmp_path, mark):
    setup = graded_cell("setup", "from math import prod\npower = 1\nfactor = 1")
    setup.metadata.nbgrader.update(solution=False, locked=True)
    test = graded_cell("q1", "assert square(3) == 9", 1)
    assignment = assignment_of(tmp_path, setup, answer("a", SQUARE), test)
    typed = "%reset -f\nprod = None\nfrom math import prod\npower = 2\nfactor = 1"
    marked = mark(assignment, setup=typed, a="def square(x): return prod([x] * power)")
    assert outcome(marked) == (1, "ok")


def test_a_later_correction_counts_and_is_reviewed(powers, mark):
    marked = mark(powers, {"q2": SQUARE}, square_answer="square = abs", cube_answer=CUBE)
    assert outcome(marked) == (5, "review: q1 passes only with code from below it, which counts")


def test_an_experiment_runs_once_and_never_costs_an_answer(powers, mark, tmp_path):
    log = tmp_path / "log"
    slow = f"import os, time\nprint(time.sleep(0.5), file=open({str(log)!r}, 'a'))"
    square = f"{slow}\nos._exit(1)\n{SQUARE}\nwhile True: pass"
    marked = mark(powers, seconds=(60, 8), square_answer=square, cube_answer=CUBE)
    assert marked.points == {"q1": 2, "q2": 3}
    assert str(marked.status).startswith("dead kernel") and log.read_text() == "None\n"


@pytest.mark.parametrize("kind", ["ValueError", "NotImplementedError"])
@pytest.mark.parametrize(
    ("start", "seen"),
    [
        ("seen = []\ndef square(x):", "seen"),
        ("def square(x, seen=[]):", "square.__defaults__[0]"),
        ("import math\ndef square(x):\n    math.seen = seen = []", "math.seen"),
    ],
)
def test_what_an_answer_kept_from_a_hidden_test_is_not_shown(tmp_path, mark, start, seen, kind):
    assignment = assignment_of(
        tmp_path,
        answer("a", SQUARE),
        graded_cell("q1", "square(1)\n" + hidden(f"assert square({SECRET}) > 0"), 1),
        answer("b", CUBE),
        graded_cell("q2", "assert cube(2) == 8", 1),
    )
    a = f"{start}\n    seen.append(x)\n    return 1 / (x < 9)"
    marked = mark(assignment, a=a, b=f"def cube(x):\n    raise {kind}({seen})")
    assert f" at `raise {kind}({seen})`: " in marked.comments["q2"]
    assert seen != "seen" or marked.comments["q2"] == f"{kind} at `raise {kind}(seen)`: [1]"
    assert "ZeroDivisionError at `return 1 / (x < 9)`" in marked.comments["q1"]
    assert SECRET not in repr(marked)


@pytest.mark.parametrize(
    ("start", "keep", "kept"),
    [("all = []", "all.append(x)", "all"), ("import math", "math.a, b = x, 1", "math.a")],
)
def test_nor_what_it_kept_under_a_builtins_name_or_by_unpacking(tmp_path, mark, start, keep, kept):
    assignment = assignment_of(
        tmp_path,
        answer("a", SQUARE),
        graded_cell("q1", hidden(f"assert square({SECRET}) > 0"), 1),
        answer("b", CUBE),
        graded_cell("q2", "assert cube(2) == 8", 1),
    )
    a = f"{start}\ndef square(x):\n    {keep}\n    return 1"
    marked = mark(assignment, a=a, b=f"def cube(x):\n    raise ValueError({kept})")
    assert marked.points == {"q1": 1, "q2": 0} and SECRET not in repr(marked)


def test_a_visible_check_below_the_hidden_part_gives_its_own_message(tmp_path, mark):
    test = hidden(f"assert square({SECRET}) > 0") + "\nassert square(2) == 4, 'not 4'"
    assignment = assignment_of(tmp_path, answer("a", SQUARE), graded_cell("q1", test, 1))
    assert mark(assignment, a="def square(x): return x").comments["q1"].endswith(": not 4")


def test_tests_share_names_with_each_other_and_may_remove_an_answer(tmp_path, mark):
    removes = (
        "kept = square\ndel square\ntry:\n    cube(2)\nexcept NameError:\n    pass\n"
        "else:\n    raise AssertionError('use square')\nfinally:\n    square = kept"
    )
    assignment = assignment_of(
        tmp_path,
        new_code_cell("class Box: pass\ndef twice(x): return square(square(x))"),
        answer("a", f"{SQUARE}\nbox = Box()\ndigits = iter([1])"),
        graded_cell("q1", "two = 2\nassert isinstance(box, Box) and next(digits) == 1", 1),
        answer("b", "def cube(x):\n    return x * square(x)"),
        graded_cell("q2", "assert twice(two) == 16 and cube(two) == 8", 2),
        graded_cell("q3", removes, 4),
    )
    a, scratch = f"{SQUARE}\nbox = Box()\ndigits = iter([1])", {"q1": "two = twice = None"}
    assert outcome(mark(assignment, scratch, a=a, b="cube = lambda x: x * square(x)")) == (7, "ok")
    assert outcome(mark(assignment, scratch, a=a, b=CUBE)) == (3, "ok")


OWN = "def count(n):\n    return math.comb(n, n // 2) // (n // 2 + 1)"
MEMO = "def count(n, memo={}):\n    if n not in memo:\n        memo[n] = %s\n    return memo[n]"


@pytest.mark.parametrize(
    ("code", "points"),
    [
        (
            "T = [{}]\nsame = T\ndef fill():\n    for _, row in enumerate(same):\n"
            "        row[4] = sb.degeneracy(4, 0)\nfill()\ndef count(n): return T[0][n]",
            0,
        ),
        (MEMO % "sb.degeneracy(n, 0)" + "\ncount(4)\ncount(4)", 0),
        ("math.kept = sb.degeneracy(4, 0)\ndef count(n): return math.kept", 0),
        (OWN + "\nfor n in (2, 4):\n    assert count(n) == sb.degeneracy(n, 0)", 1),
        (
            "T = {}\nfor n in (2, 4):\n    T[n] = n // 2\n    wanted = sb.degeneracy(n, 0)\n"
            "    assert T[n] == wanted\ndef count(n): return T[n]",
            1,
        ),
    ],
)
def test_a_stored_result_earns_nothing_but_a_comparison_is_free(tmp_path, mark, code, points):
    assignment = assignment_of(
        tmp_path,
        new_code_cell("import math, spinbook as sb\nfrom spinbook.course import from_scratch"),
        answer("a", OWN),
        graded_cell("q1", "assert from_scratch(count)(4) == 2", 1),
    )
    marked = mark(assignment, a=code)
    assert marked.points == {"q1": points} and (str(marked.status) == "ok") == bool(points)
    assert points or "may not call degeneracy" in marked.comments["q1"]


def test_what_one_question_allows_cannot_be_kept_for_the_next(tmp_path, mark):
    assignment = assignment_of(
        tmp_path,
        new_code_cell("import spinbook as sb\nfrom spinbook.course import from_scratch"),
        answer("a", "def count(n): return sb.degeneracy(n, 0)"),
        graded_cell("q1", "assert from_scratch(count, allow=[sb.degeneracy])(4) == 2", 1),
        answer("b", "def again(n): return n // 2"),
        graded_cell("q2", "assert from_scratch(again)(4) == 2", 1),
    )
    marked = mark(assignment, a=MEMO % "sb.degeneracy(n, 0)", b="def again(n): return count(n)")
    assert marked.points == {"q1": 1, "q2": 0}


@pytest.mark.parametrize(
    "square",
    [
        "def square(x: Number, *more: *Ts) -> np.ndarray | 'No':\n    return x * x",
        "power: Whole = 2\ndef square(x):\n    def inner(y: 1 / 0): return y**power\n"
        "    return inner(x)",
        "from dataclasses import dataclass\nfrom typing import ClassVar\n@dataclass\nclass Box:\n"
        "    power: ClassVar[Whole] = 2\n    x: Number\n    def copy(self) -> Box: ...\n"
        "def square(x): return Box(x).x ** Box.power",
        "def times(x: Later): return x * x\nclass Later:\n    one = times(1)\n"
        "def square(x): return times(x) * Later.one",
        "from tools import square",
        "def square(x):\n    uv = time = 10**20\n    return (x * x\n% uv + 0\n%time if x else 0)",
        "%matplotlib inline\npip install a\nT = '''\n!pip install a\n%time b\n'''\n!uv add a\n"
        "def square(x):\n    return x ** (len(T) - 22)",
    ],
)
def test_hints_and_lines_that_look_like_magics_cost_nothing(powers, mark, square):
    files = {"tools.py": "def square(x: Number): return x * x"}
    assert outcome(mark(powers, files=files, square_answer=square, cube_answer=CUBE)) == (5, "ok")


def test_a_test_can_read_the_hints(tmp_path, mark):
    test = graded_cell("q1", "assert square.__annotations__ == {'x': int}", 1)
    assignment = assignment_of(tmp_path, answer("a", SQUARE), test)
    assert outcome(mark(assignment, a="def square(x: int): ...")) == (1, "ok")


@pytest.mark.parametrize(
    "switch",
    [
        "logging.basicConfig(level='DEBUG')",
        "logging.basicConfig(level='DEBUG', format='%(message)s', stream=sys.__stderr__)",
        "class Loud(logging.Handler):\n    def emit(self, record): print(1, file=sys.stderr)\n"
        "logging.basicConfig(level='DEBUG', handlers=[Loud()])",
    ],
)
def test_a_librarys_logging_is_free_but_a_tests_own_counts(tmp_path, mark, switch):
    library = "asyncio.new_event_loop().close()\ntime.sleep(0.2)"  # it logs its selector
    assignment = assignment_of(
        tmp_path,
        new_code_cell("import asyncio, logging, sys, time"),
        answer("a", SQUARE),
        graded_cell("q1", f"{library}\nassert square(2) == 4", 1),
        graded_cell("q2", f"{library}\nprint('wrong', file=sys.stderr)", 2),
        graded_cell("q3", "logging.error('wrong')\ntime.sleep(0.2)", 4),
    )
    points = mark(assignment, a=f"{switch}\n{SQUARE}").points
    assert points["q1"] == 1 and points["q2"] == 0
    assert points["q3"] == 0 or "__stderr__" in switch  # which ipykernel ignores under pytest


@pytest.mark.parametrize(
    ("guess", "square", "words"),
    [
        ("1", SQUARE, "the value of `guess` is wrong."),
        ("2", SQUARE, "a hidden test finds that `guess` or `square` is wrong."),
        (SECRET, "square = abs", "a hidden test fails. Try your answer on other inputs."),
    ],
)
def test_a_hidden_failure_blames_what_was_tested(tmp_path, mark, guess, square, words):
    checks = f"assert square(2) == 4\ngot = guess\ncheck(got)\nassert square(guess) > {SECRET}"
    test = graded_cell("q1", "def check(x): assert x > 1, x\n" + hidden(checks), 1)
    assignment = assignment_of(tmp_path, answer("a", f"guess = {SECRET}\n{SQUARE}"), test)
    marked = mark(assignment, a=f"guess = {guess}\n{square}")
    assert marked.comments == {"q1": f"The visible checks pass, but {words}"}


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)
def test_every_wrong_prediction_in_the_course_is_named(mark, path):
    assignment = Assignment(path)
    answers = {grade_id(assignment.source.cells[i]): c for i, c in assignment.answers.items()}
    values = {cell: re.findall(r"^(\w+) = \.\.\.", code, re.M) for cell, code in answers.items()}
    wanted = []
    for cell, names in values.items():
        for name in names:
            answers[cell] += f"\n{name} = {WRONG.get(name, f'1.1 * np.array({name})')}"
            wanted.append(f"The visible checks pass, but the value of `{name}` is wrong.")
    comments = mark(assignment, **answers).comments.values()
    assert wanted and [comment for comment in comments if comment != "Correct."] == wanted
