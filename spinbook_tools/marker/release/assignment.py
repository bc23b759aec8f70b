"""An instructor's source notebook, and the student copy made from it."""

import hashlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import nbformat
from nbgrader.utils import is_solution

from ..notebook_io import GradingError, grade_id, read_notebook, stamp, title_of
from .data import file_digest, find_data
from .install import find_addresses, with_install_cell
from .source import is_question, is_test, prepare_cells

FORMAT = 1  # of the stamp in a student copy
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


class Assignment:
    """The source and the student copy, which have the same cells in the same order."""

    def __init__(self, path: Path) -> None:
        """Read a source notebook, and refuse one that would leak a solution or cannot be marked."""
        try:
            self.source = read_notebook(stored := path.read_bytes())
            pairs = prepare_cells(self.source, path.parent)
        except GradingError as error:
            raise GradingError(f"{path}: {error}") from None
        cells, cleared = map(list, zip(*pairs, strict=True))
        self.released = nbformat.v4.new_notebook()  # with new metadata: widgets may hold answers
        self.source.cells, self.released.cells = cells, cleared
        self.name, self.title = path.stem, title_of(self.released) or path.stem
        ours = {"format": FORMAT, "assignment": self.name, "title": self.title}
        self.released.metadata.update(kernelspec=_KERNEL, spinbook=ours)

        code = {index: cell for index, cell in enumerate(cells) if cell.cell_type == "code"}
        self.answers = {index: cell.source for index, cell in code.items() if is_solution(cell)}
        questions = {grade_id(cell): cell for cell in cells if is_question(cell)}
        self.points = {name: float(c.metadata.nbgrader.points) for name, c in questions.items()}
        self.by_hand = [name for name, cell in questions.items() if not is_test(cell)]

        self.data, self.kept_back, self.notes = find_data(path.absolute().parent, cells, cleared)
        files = "".join(f"{name}\0{file_digest(file)}" for name, file in self.data.items())
        self.digest = hashlib.sha256(stored + files.encode()).hexdigest()


def release(source: Path, folder: Path, tell: Callable[[str], None] = lambda _: None) -> Path:
    """Write the student copy and its data into ``folder``, and return the copy's path.

    ``tell`` hears which files went with it, and which did not.
    """
    assignment = Assignment(source)
    target = folder / f"{assignment.name}.ipynb"
    earlier = {}
    with suppress(GradingError, FileNotFoundError):
        earlier = stamp(read_notebook(target.read_bytes()))
    if not earlier and target.exists():
        raise GradingError(f"{target} exists and is not a student copy; choose another --out")
    files = {n: file for n, file in assignment.data.items() if n not in assignment.kept_back}
    digests = {name: file_digest(file) for name, file in files.items()}
    to_copy = [n for n in files if _needs_copy(folder / n, digests[n], earlier.get("data", {}), n)]
    handout = with_install_cell(assignment.released, find_addresses(source.parent))
    if digests:  # so that the next release knows which files are its own to replace
        handout.metadata.spinbook["data"] = digests
    text = nbformat.writes(handout) + "\n"
    folder.mkdir(parents=True, exist_ok=True)
    for name in to_copy:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(files[name], folder / name)
    target.write_text(text, "utf-8")
    if files:
        tell(f"Hand out with the notebook, from {folder}: {', '.join(files)}")
    left = [folder / name for name in sorted(assignment.kept_back) if (folder / name).exists()]
    notes = [f"{path} is there already; remove it before you hand out" for path in left]
    for note in assignment.notes + notes:
        tell(f"Warning: {note}.")
    return target


def _needs_copy(place: Path, digest: str, released: dict[str, str], name: str) -> bool:
    """Only a file that an earlier release wrote, and that nobody has changed, may be replaced."""
    if not place.exists() and not place.is_symlink():
        return True
    found = file_digest(place) if place.is_file() else ""
    if found != digest and (found != released.get(name) or place.is_symlink()):
        problem = f"{place} exists and differs from the source's {name}"
        raise GradingError(f"{problem}; move it, or choose another --out")
    return found != digest
