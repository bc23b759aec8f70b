"""The files that go out with a handout, and those that must not."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from spinbook_tools.marker.notebook_io import GradingError
from spinbook_tools.marker.release.assignment import Assignment, release

from .test_sources import answer, question, save

FILES = {
    "factor.txt": "2",
    "my notes.txt": "",
    "plot.png": "",
    "tools.py": "import os, deep\nopen('factor.txt')",
    "deep.py": "",
    "kit/__init__.py": "from .a import *",
    "kit/a.py": "",
    "kit/unused.py": "",
    "data/run1.csv": "1",
    "data/run2.csv": "2",
    "table.csv": "",
    "term.csv": "\ufeffstudent;score;max_score;status",
    "other.ipynb": "{}",
    "model.py": "### BEGIN SOLUTION",
    "solutions.py": "",
    "class/ana/hw.ipynb": "{}",
    "class/ana/tools.py": "",
    ".env": "",
}
RUNS = ["data/run1.csv", "data/run2.csv"]


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (path := tmp_path / "course" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    (tmp_path / "outside.txt").touch()
    return tmp_path / "course"


def handed_out(source, out):
    said = []
    handout = release(source, out, said.append)
    files = [p for p in out.rglob("*") if p.is_file() and p != handout]
    return sorted(p.relative_to(out).as_posix() for p in files), "\n".join(said)


@pytest.mark.parametrize(
    ("code", "files"),
    [
        ("open('./factor.txt')", ["factor.txt"]),
        ('print("it\'s", open("my notes.txt"))', ["my notes.txt"]),
        ("pd.read_csv('table.csv').to_csv('table.csv')", ["table.csv"]),
        ("!cat factor.txt", ["factor.txt"]),
        ("[open(f'{n}.txt') for n in ['factor']]", ["factor.txt"]),
        ("from tools import f", ["deep.py", "factor.txt", "tools.py"]),
        ("import kit as k", ["kit/__init__.py", "kit/a.py"]),
        ("Path('data') / 'run1.csv'", RUNS[:1]),
        ("os.listdir('data')", RUNS),
        ("open(f'data/run{i}.csv')", RUNS),
        ("glob('*.csv')", ["table.csv"]),
        ("x = {'data': 1}; print(f'{x}', '*', '/', '.')", []),
        ("open('../outside.txt'), open('.env'), open('term.csv'), os.listdir('class')", []),
        ("%run other.ipynb\nimport model, solutions", []),
    ],
)
def test_what_the_code_uses_goes_out(folder, tmp_path, code, files):
    found, said = handed_out(save(folder, new_code_cell(code), question()), tmp_path / "out")
    assert found == files and all(name in said for name in files)


def test_what_the_text_names_goes_out(folder, tmp_path):
    text = new_markdown_cell("Read factor.txt. ![](plot.png) See [these](my%20notes.txt).")
    source = save(folder, text, answer("return open('factor.txt')"), question())
    assert handed_out(source, tmp_path / "out")[0] == ["factor.txt", "my notes.txt", "plot.png"]


def test_what_only_secrets_use_is_kept_for_marking(folder, tmp_path):
    test = "glob('data/*.csv')\n### BEGIN HIDDEN TESTS\nopen('data/run2.csv')\n### END HIDDEN TESTS"
    source = save(folder, answer("import deep"), question(test))
    found, said = handed_out(source, tmp_path / "out")
    assert found == RUNS[:1] and said.count("kept from students") == 2
    assert list(Assignment(source).data) == [*RUNS, "deep.py"]


@pytest.mark.parametrize("body", ["open('table.csv', 'w')", "p = 'table.csv'; np.savetxt(p, x)"])
def test_a_file_that_the_answer_writes_is_not_supplied(folder, body):
    assert not Assignment(save(folder, answer(body), question("open('table.csv')"))).data


def test_a_release_replaces_only_its_own_files(folder, tmp_path):
    source, out = save(folder, question("open('factor.txt')")), tmp_path / "out"
    before = Assignment(source).digest
    release(source, out)
    (folder / "factor.txt").write_text("3")
    handout = release(source, out).read_bytes()
    assert (out / "factor.txt").read_text() == "3" and Assignment(source).digest != before
    (out / "factor.txt").write_text("mine")
    with pytest.raises(GradingError, match=r"factor\.txt exists and differs"):
        release(source, out)
    assert (out / "factor.txt").read_text() == "mine" and (out / "hw.ipynb").read_bytes() == handout
