"""Which files beside a source notebook belong to it, and who may see them. No code is run."""

import glob
import hashlib
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode

_PRIVATE_PART = re.compile(
    r"\..*|__pycache__|.*\.(ipynb|progress)|(.*_)?feedback(\.zip)?|submissions|submitted"
    r"|autograded|gradebook\.db|nbgrader_config\.py|autotests\.yml",
    re.I,
)
_Found = tuple[dict[str, Path], set[str], list[str]]  # the files, those kept back, and warnings
_SHEET = re.compile(rb"student\W+score\W+max_score|SIS (User|Login) ID|Last downloaded from this")
_PRIVATE_NAME = re.compile("answer|secret|hidden|marks|grades|roster|class.?list", re.I)
_QUOTED = re.compile(r"""(?=(?:"([^"\n]{1,200})"|'([^'\n]{1,200})'|`([^`\n]{1,200})`))""")
_LINK = re.compile(r"\]\(<?([^()<>\n\"#?]{1,200})")
_FILE_NAME = re.compile(r"(?<![\w./:-])[\w./-]{1,200}\.\w+")
_IMPORT = re.compile(
    r"(?:^|[;:])[ \t]*(?:from +(\.*)([\w.]*) +)?import +(\([^)]*\)|[\w., *]+)", re.M
)
_FOLDER = re.compile(r"""(?:path|dir|folder|join|walk|root)\w* ?[(=] ?r?["']([^"'\n]+)["']""", re.I)
_FIELD = re.compile(r"\{[^{}]*\}|%\d*[ds]")
_NAME = r"""(?:\w+ ?= ?)?[fr]?(["'][^"'\n]+["']|\w+)"""
_READ = re.compile(rf"\b(?:open|read_\w+|load\w*|genfromtxt)\(\s*{_NAME}")
_WRITES = [
    re.compile(pattern, re.M)
    for pattern in (
        rf"""open\(\s*{_NAME},\s*(?:mode ?= ?)?["'][wx]""",
        rf"\b(?:save(?:txt|fig|z|z_compressed)?|to_(?:csv|json|excel|pickle)|tofile)\(\s*{_NAME}",
        rf"{_NAME}\)?\.write_(?:text|bytes)\(",
        r"^%%(?:write)?file +(\S+)",
    )
]


def find_data(folder: Path, source: list[NotebookNode], released: list[NotebookNode]) -> _Found:
    """A file goes out only if the student copy names or imports it ("seen" by the student)."""
    code, visible_code = _text(source, "code"), _text(released, "code")
    needed, matched = _used(code, folder)
    seen_needed, seen_matched = _used(visible_code, folder)
    seen_named = seen_needed | named_files(_text(released, "markdown"), folder)
    # A pattern that students see must not give away a file that only a hidden test names.
    shown = seen_named | (seen_matched - needed)
    for module in seen_named - seen_needed:  # a module named in the text brings what it uses
        if module.endswith(".py"):
            shown |= _used(f'"{module}"', folder)[0]
    written, files, kept_back, notes = written_files(code), {}, set(), []
    for name in sorted(shown | needed | matched):
        if reason := _why_excluded(name, folder, written, named=name in needed | seen_named):
            if name in needed and not (is_outside(name) and name.endswith(".ipynb")):
                notes.append(f"{name} is neither handed out nor there at marking: {reason}")
            continue
        files[name] = folder / name
        if name not in shown:
            reason = "only solutions or hidden tests use it; to hand it out, name it in the text"
        elif "solution" in name.lower() or (name not in seen_needed and _PRIVATE_NAME.search(name)):
            reason = "its name suggests that it is private; to hand it out, rename it"
        if reason:
            kept_back.add(name)
            notes.append(f"{name} is there at marking, but kept from students: {reason}")
    return files, kept_back, notes


def _text(cells: list[NotebookNode], kind: str) -> str:
    return "\n".join(cell.source for cell in cells if cell.cell_type == kind)


def _used(code: str, folder: Path) -> tuple[set[str], set[str]]:
    """Return the files that the code and its modules name, and those that they match."""
    named, matched, waiting = set[str](), set[str](), [(code, Path())]
    while waiting:
        text, package = waiting.pop()
        new = named_files(text, folder) | imported_files(text, folder, package)
        if package.parts:  # a module may keep its data beside itself
            new |= {(package / n).as_posix() for n in named_files(text, folder / package)}
        matched |= matched_files(text, folder)
        modules = [n for n in new - named if n.endswith(".py") and not is_outside(n)]
        waiting += [((folder / n).read_text("utf-8", "replace"), Path(n).parent) for n in modules]
        named |= new
    return named, matched


def _why_excluded(name: str, folder: Path, written: set[str], named: bool) -> str:
    """Say why a file is no part of the assignment, or return ""."""
    path = folder / name
    if is_outside(name):
        return "it is outside the source's folder"
    if name in written:
        return "the notebook writes it"
    if any(map(_PRIVATE_PART.fullmatch, Path(name).parts)):
        return "it is a notebook, a hidden file or part of the marking"
    if not named and any(any((folder / p).glob("*.ipynb")) for p in Path(name).parents[:-1]):
        return "it lies among other notebooks"
    with path.open("rb") as file:
        start = file.read(1_000_000)
    if _SHEET.search(start[:2000].replace(b"\0", b"")):
        return "it is a sheet of marks"
    if re.search(rb"BEGIN (SOLUTION|HIDDEN TESTS)", start):
        return "it holds a solution or hidden tests"
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        if any(member.endswith(".ipynb") for member in archive.namelist()):
            return "it is a zip with notebooks in it"
    return ""


def file_digest(path: Path) -> str:
    """Return the SHA-256 of a file, without holding it in memory."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def named_files(text: str, folder: Path) -> set[str]:
    """Return the files that appear by name: in quotes, in a link or as a word."""
    names = {*_quoted(text), *_FILE_NAME.findall(text)}
    names |= {unquote(link.strip()) for link in _LINK.findall(text)}
    endings = set(re.findall(r"""["'}](\.\w+)["']""", text))  # as in f"{name}.csv"
    names |= {name + ending for name in _quoted(text) for ending in endings}
    places = [Path(), *map(Path, _folders(text, folder))]
    paths = (place / re.sub(r"\\+", "/", name) for place in places for name in names)
    return {path.as_posix() for path in paths if os.path.isfile(folder / path)}


def imported_files(code: str, folder: Path, package: Path = Path()) -> set[str]:
    """Return the local modules that the code imports. A relative import starts at ``package``."""
    found = set()
    for dots, parent, names in _IMPORT.findall(code):
        start = Path(*package.parts[: len(package.parts) + 1 - len(dots)]) if dots else Path()
        for name in re.findall(r"(?:^|[,(])\s*([\w.]+|\*)", names):
            parts = [part for part in f"{parent}.{name}".split(".") if part]
            for end in range(1, len(parts) + 1):
                module = start.joinpath(*parts[:end])
                found |= {f"{module.as_posix()}.py", f"{module.as_posix()}/__init__.py"}
    return {n for n in found if os.path.isfile(folder / n) and not n.startswith("spinbook/")}


def matched_files(code: str, folder: Path) -> set[str]:
    """Return the files in a folder that the code opens, or that fit a pattern such as "run*.csv".

    If it names files in that folder, then only those are meant.
    """
    named = named_files(code, folder)
    places = [p for p in _folders(code, folder) if not any(n.startswith(f"{p}/") for n in named)]
    patterns = [f"{glob.escape(place)}/**" for place in places]
    for name in _quoted(code):
        pattern = _FIELD.sub("*", name)
        fits = r"\w[^*]*\*.*\.\w+|\w[^*]*/\*+" + (r"|\*\.\w+" if pattern == name else "")
        if re.fullmatch(fits, pattern.removeprefix("./")):
            patterns.append(pattern)
    paths = {Path(n) for p in patterns for n in glob.glob(p, root_dir=folder, recursive=True)}
    return {path.as_posix() for path in paths if (folder / path).is_file()}


def written_files(code: str) -> set[str]:
    """Return the names of the files that the code plainly writes, without reading them first."""
    values = dict(re.findall(r"""(\w+) = (?:\w*\.?Path\()?["']([^"'\n]+)["']""", code))
    writes = {(use.start(), use[1]) for pattern in _WRITES for use in pattern.finditer(code)}
    reads = {(use.start(), use[1]) for use in _READ.finditer(code)}
    first: dict[str, bool] = {}
    for use in sorted(writes | reads):
        first.setdefault(Path(values.get(use[1], use[1].strip("\"'"))).as_posix(), use in writes)
    return {name + ending for name in first if first[name] for ending in ("", ".npy", ".npz")}


def _quoted(text: str) -> set[str]:
    return {"".join(groups) for groups in _QUOTED.findall(text)}


def _folders(text: str, folder: Path) -> Iterator[str]:
    """A word such as "data" is a folder only where it is used as a path."""
    for name in {*_FOLDER.findall(text), *(name for name in _quoted(text) if "/" in name)}:
        path = Path(name)
        if path.parts and not is_outside(name) and os.path.isdir(folder / path):
            yield path.as_posix()


def is_outside(name: str) -> bool:
    """Tell whether a name leads out of the source's folder."""
    return bool(Path(name).anchor) or ".." in Path(name).parts
