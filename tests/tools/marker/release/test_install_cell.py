"""The cell that installs spinbook: when it acts, from where, and that marking takes no notice."""

import importlib.util
import subprocess
from pathlib import Path
from zipfile import ZipFile

import nbformat
import pytest

from spinbook_tools.marker.analysis.statements import split
from spinbook_tools.marker.release.assignment import Assignment, release
from spinbook_tools.marker.release.install import (
    INSTALLER,
    WHEEL,
    Addresses,
    find_addresses,
    install_code,
)
from spinbook_tools.marker.submissions.answers import find_work
from spinbook_tools.site.addresses import update_notebooks
from tests.book.notebooks import NOTEBOOKS, ROOT, read

SOURCE = ROOT / "assignments" / "1_dicke_and_scs.ipynb"
PUBLISHED = Addresses("https://example.org/book", "https://github.com/owner/book", "main")
ONLINE = [f"https://example.org/book/downloads/{WHEEL}", "git+https://github.com/owner/book@main"]


@pytest.fixture
def pip(monkeypatch, tmp_path):
    """What a pretend pip was asked for. It can install a file that exists, and nothing else."""
    asked = []

    def run(command, **_):
        asked.append(command[-1])
        return subprocess.CompletedProcess(command, not Path(command[-1]).exists(), "", "Failed. ")

    (tmp_path / "chapters").mkdir()
    monkeypatch.chdir(tmp_path / "chapters")
    monkeypatch.setattr(subprocess, "run", run)
    return asked


def run_without_spinbook(addresses):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(importlib.util, "find_spec", lambda name: None)
        exec(install_code(addresses), {})


def test_an_installed_package_is_left_alone(pip):
    exec(install_code(PUBLISHED), {})
    assert pip == []


@pytest.mark.parametrize("wheel", [WHEEL, f"../{WHEEL}"])
def test_a_wheel_nearby_comes_first(pip, wheel):
    Path(wheel).touch()
    run_without_spinbook(PUBLISHED)
    assert pip == [wheel]


@pytest.mark.parametrize(("addresses", "tried"), [(Addresses(), []), (PUBLISHED, ONLINE)])
def test_it_tries_each_address_and_then_says_where_to_look(pip, addresses, tried):
    with pytest.raises(ModuleNotFoundError, match="Run the book"):
        run_without_spinbook(addresses)
    assert pip == tried


@pytest.mark.slow
@pytest.mark.parametrize(
    ("needs", "cause"),
    [
        ("Requires-Dist: absent-library", "No matching distribution found for absent-library"),
        ("Requires-Python: <3", "requires a different Python"),
    ],
)
def test_with_a_wheel_that_pip_refuses_it_gives_pips_cause(monkeypatch, tmp_path, needs, cause):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_DRY_RUN", "1")
    with ZipFile("spinbook-99-py3-none-any.whl", "w") as wheel:
        metadata = f"Metadata-Version: 2.1\nName: spinbook\nVersion: 99\n{needs}\n"
        wheel.writestr("spinbook-99.dist-info/METADATA", metadata)
        wheel.writestr("spinbook-99.dist-info/WHEEL", "Wheel-Version: 1.0\n")
    with pytest.raises(ModuleNotFoundError, match=cause) as error:
        run_without_spinbook(Addresses())
    assert "Run the book" not in str(error.value)


@pytest.mark.parametrize("wheel", [WHEEL, f"../{WHEEL}"])
def test_a_wheel_is_not_asked_for_when_every_source_fails(pip, monkeypatch, capsys, wheel):
    Path(wheel).touch()
    failure = subprocess.CompletedProcess([], 1, "The conflict is caused by", "Cannot install")
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: failure)
    with pytest.raises(ModuleNotFoundError) as error:
        run_without_spinbook(PUBLISHED)
    assert all(f"{source}:\nCannot install" in str(error.value) for source in [wheel, *ONLINE])
    assert "Run the book" not in str(error.value)
    assert failure.stdout in capsys.readouterr().out


def test_the_cell_of_an_older_handout_is_recognised():
    older = Path(__file__).with_name("older_install_cell.txt").read_text("utf-8")
    assert not split(INSTALLER.sub("", older))
    assert INSTALLER.sub("", older + "import math").endswith("\nimport math")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_stored_chapters_carry_the_configured_addresses(path):
    wanted = install_code(find_addresses(ROOT))
    assert read(path).cells[0].source == wanted, "run: python -m spinbook.site"


def test_the_settings_reach_chapters_and_handouts(tmp_path):
    config = "repository: {url: 'https://github.com/owner/book/', branch: main}\n"
    config += "html: {baseurl: 'https://example.org/book/'}\n"
    (tmp_path / "_config.yml").write_text(config)
    assert find_addresses(tmp_path) == Addresses()  # some other book's settings
    (tmp_path / "_config.yml").write_text(config + "sphinx: {extra_extensions: [spinbook.site]}")
    for original in (NOTEBOOKS[0], SOURCE):
        (tmp_path / original.name).write_bytes(original.read_bytes())
    update_notebooks([chapter := tmp_path / NOTEBOOKS[0].name])
    assert read(chapter).cells[1:] == read(NOTEBOOKS[0]).cells[1:]
    for path in (chapter, release(tmp_path / SOURCE.name, tmp_path / "out")):
        assert read(path).cells[0].source == install_code(PUBLISHED)


def test_marking_ignores_the_cell_but_not_what_a_student_adds_to_it(tmp_path):
    assignment, handout = Assignment(SOURCE), read(release(SOURCE, tmp_path))
    rest, code = handout.cells[1:], install_code(PUBLISHED)
    assert not find_work(assignment, handout).answered
    for first, work in [([], []), ([code], []), ([f"{code}\nimport math"], ["import math"])]:
        handout.cells = [*map(nbformat.v4.new_code_cell, first), *rest]
        cells = find_work(assignment, handout).cells
        found = [cell.code for cell in cells if cell.index is None and split(cell.code)]
        assert [cell.splitlines()[-1] for cell in found] == work
        assert "pip" not in "".join(found)


@pytest.mark.parametrize("has_widgets", [False, True])
def test_it_says_to_reload_only_if_it_installed_the_widgets(pip, capsys, has_widgets):
    Path(WHEEL).touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(importlib.util, "find_spec", lambda name: has_widgets and name != "spinbook")
        exec(install_code(PUBLISHED), {})
    assert ("reload this tab" in capsys.readouterr().out) != has_widgets
