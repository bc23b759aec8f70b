"""The files in a folder or a zip. Nothing is unpacked, so no name in a zip can reach the disk."""

import hashlib
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from ..notebook_io import GradingError, TooLarge

MAX_FILE_BYTES = 200_000_000
_MAX_NOTEBOOKS_IN_UPLOAD = 200
_MAX_ZIPS_IN_UPLOAD = 5

NOTEBOOK = re.compile(r"\.ipynb(\.txt|\.json)?$", re.IGNORECASE)  # browsers add those endings
_BACKUP = re.compile(r"(\.\d+)?\.(bak|bak\.record|progress|tmp)$")  # as in marks.csv.1.bak
_LITTER = re.compile(r"\..+|__macosx|__pycache__|thumbs\.db|desktop\.ini", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    """One submitted file: its path and how to open it. A folder's path ends in ""."""

    parts: tuple[str, ...]
    open: Callable[[], IO[Any]] = io.BytesIO

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def path(self) -> str:
        return "/".join(self.parts)

    @property
    def is_zip(self) -> bool:
        return self.name.lower().endswith(".zip")

    def at(self, *parts: str) -> "File":
        """Return the same contents under another path."""
        return File(parts, self.open)

    def start(self, size: int) -> bytes:
        """Return the first ``size`` bytes."""
        try:
            with self.open() as stream:
                return stream.read(size)
        except Exception as error:  # a damaged or locked zip fails in many different ways
            raise GradingError(f"it cannot be read ({error})") from None

    def read(self) -> bytes:
        """Return the contents, unless they are too large or cannot be read."""
        data = self.start(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise TooLarge(f"it is larger than {MAX_FILE_BYTES // 10**6} MB")
        return data


def digest(files: list[File]) -> str:
    summary = hashlib.sha256()
    for file in files:
        with suppress(GradingError):  # the status will say what is wrong with it
            summary.update(file.read())
    return summary.hexdigest()[:16]


def is_notebook(file: File) -> bool:
    """Go by the name, or by the contents if it was saved as .json, .txt or with no ending."""
    if NOTEBOOK.search(file.name):
        return True
    if not file.name or Path(file.name).suffix.lower() not in (".json", ".txt", ""):
        return False
    try:
        text = file.start(65536).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    except GradingError:
        return False
    return text.startswith(b"{") and bool(re.search(rb'"(cell_type|nbformat)"\s*:', text))


def is_work(file: File) -> bool:
    """Tell whether there may be something to mark in a file."""
    return file.is_zip or is_notebook(file)


def members(file: File) -> list[File]:
    """Return the file itself or, for a zip, all the files in it and in the zips that it holds."""
    if not file.is_zip:
        return [file]
    inside = unzipped(file, *file.parts)
    for inner in [member for member in inside if member.is_zip][:_MAX_ZIPS_IN_UPLOAD]:
        with suppress(GradingError):  # then it stays in the list, unopened
            inside += unzipped(inner, *inner.parts)
            inside.remove(inner)
    if sum(map(is_notebook, inside)) > _MAX_NOTEBOOKS_IN_UPLOAD:
        raise GradingError(f"the zip holds more than {_MAX_NOTEBOOKS_IN_UPLOAD} notebooks")
    return [member for member in inside if member.name]


def unzipped(file: File, *folder: str) -> list[File]:
    """Return what people put into a zip, as if it lay in that folder."""
    inside, _ = without_litter(zip_files(io.BytesIO(file.read()), "the zip is damaged"))
    return [member.at(*folder, *member.parts) for member in inside]


def folder_files(folder: Path, ignore: list[Path]) -> list[File]:
    """List a folder. The paths in ``ignore`` are the instructor's, and are left out."""
    own = [path.resolve() for path in ignore if folder.resolve() in path.resolve().parents]

    def walk(here: Path, above: list[Path]) -> Iterator[File]:
        for path in sorted(here.iterdir()) if os.access(here, os.R_OK | os.X_OK) else []:
            parts, real = path.relative_to(folder).parts, Path(os.path.realpath(path))
            original = Path(_BACKUP.sub("", str(real)))
            if real in above or any(original.is_relative_to(mine) for mine in own):
                continue
            if path.is_dir():
                yield File((*parts, ""))
                if not _LITTER.fullmatch(path.name):
                    yield from walk(path, [*above, real])
            elif path.is_file() or not path.exists():  # a broken link is reported when read
                yield File(parts, partial(path.open, "rb"))

    return list(walk(folder, [folder.resolve()]))


def zip_files(source: Path | IO[bytes], problem: str) -> list[File]:
    """List a zip, which stays open while any of its files is kept, or else raise the problem."""
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise GradingError(problem) from None
    files = []
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & 0x800:  # macOS writes UTF-8 names without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        words = re.split(r"[/\\]", name)
        if parts := tuple(word for word in words if word not in ("", ".", "..")):
            opener = partial(archive.open, member)
            files.append(File(parts, opener) if words[-1] else File((*parts, "")))  # or a folder
    return files


def without_litter(files: list[File]) -> tuple[list[File], list[File]]:
    """Separate the files that people made from hidden files and Jupyter's checkpoints."""
    paths = {file.path for file in files}
    kept, litter = list[File](), list[File]()
    for file in files:
        hidden = [depth for depth, part in enumerate(file.parts) if _LITTER.fullmatch(part)]
        original = file.path.replace("-checkpoint.ipynb", ".ipynb")
        is_litter = hidden or (original != file.path and original in paths)
        (litter if is_litter else kept).append(file)
        if hidden and hidden[0]:  # the folder around it may still be a student's
            kept.append(File((*file.parts[: hidden[0]], "")))
    return kept, litter
