"""Reading notebooks as they are really saved."""

import json
import re
from typing import Any
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

MAX_BYTES = 50_000_000  # of a notebook without its outputs
PICTURE = re.compile(r"data:image/(?:png|jpe?g|gif|webp|bmp|avif);base64,[A-Za-z0-9+/=]+")
_OUTPUTS = re.compile(rb'"outputs"\s*:\s*\[')
_NEXT_BRACKET = re.compile(rb'(?:[^"\[\]]++|"(?:[^"\\]++|\\.)*+")*+([\[\]])')  # outside strings


class GradingError(ValueError):
    """A problem with a file or a command, explained for the instructor."""


class TooLarge(GradingError):
    """A file that is too large to read."""


def read_notebook(data: bytes) -> NotebookNode:
    """Read UTF-8, UTF-16 or Windows-1252, with any byte-order mark, and tidy the cells.

    Only the type, text, id and metadata of each cell are kept, so odd outputs do no harm.
    """
    stored = _mapping(_read_json(data))
    if "worksheets" in stored and "cells" not in stored:
        stored = _from_version_3(stored)
    if not isinstance(stored.get("cells"), list):
        raise GradingError("it is JSON, but not a notebook")
    notebook = nbformat.v4.new_notebook()
    notebook.metadata = nbformat.from_dict(_mapping(stored.get("metadata")))
    notebook.cells = [_read_cell(cell, number) for number, cell in enumerate(stored["cells"], 1)]
    return notebook


def _read_json(data: bytes) -> Any:
    if not data or data.isspace():
        raise GradingError("the file is empty")
    if len(data := _without_outputs(data)) > MAX_BYTES:
        raise TooLarge(f"it holds more than {MAX_BYTES / 1e6:g} MB besides its outputs")
    try:
        try:
            return json.loads(data)  # detects UTF-8, UTF-16 and their marks
        except UnicodeDecodeError:
            return json.loads(data.decode("cp1252"))
    except (ValueError, RecursionError) as error:
        raise GradingError(f"it is not a notebook, or was cut short ({error})") from None


def _without_outputs(data: bytes) -> bytes:
    """Empty each list of outputs before parsing, which would take several times its size."""
    if not (encoding := json.detect_encoding(data)).startswith("utf-8"):
        data = data.decode(encoding, errors="replace").encode()
    kept, position = [], 0
    while outputs := _OUTPUTS.search(data, position):
        kept.append(data[position : outputs.end()])
        position, depth = outputs.end(), 1
        while depth:
            if not (bracket := _NEXT_BRACKET.match(data, position)):
                raise GradingError("it is not a notebook, or was cut short (in a cell's output)")
            position, depth = bracket.end(), depth + (1 if bracket[1] == b"[" else -1)
        kept.append(b"]")
    return b"".join([*kept, data[position:]])


def _from_version_3(stored: dict[str, Any]) -> Any:
    try:
        notebook = nbformat.convert(nbformat.v3.to_notebook_json(stored), 4)
    except Exception as error:  # the converter trusts its input, and fails in many ways
        raise GradingError(f"it is a damaged version 3 notebook ({error})") from None
    for cell in notebook.cells:
        cell.pop("id", None)  # drawn at random
    return notebook


def _read_cell(stored: Any, number: int) -> NotebookNode:
    if not isinstance(stored, dict) or (text := _joined(stored.get("source", ""))) is None:
        raise GradingError(f"cell {number} is damaged")
    text = text.replace("\r\n", "\n").encode(errors="replace").decode()
    kind = stored.get("cell_type")
    new = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
    cell = new.get(str(kind), nbformat.v4.new_raw_cell)(text)
    cell.metadata = nbformat.from_dict(_mapping(stored.get("metadata")))
    cell.id = str(stored.get("id") or f"unnamed-{number}")
    if kind == "markdown" and stored.get("attachments"):
        cell.attachments = stored["attachments"]
    return cell


def _joined(text: Any) -> str | None:
    """A notebook stores text whole, or as a list of lines."""
    lines = text if isinstance(text, list) else [text]
    return "".join(lines) if all(isinstance(line, str) for line in lines) else None


def pictures_in(cell: NotebookNode) -> list[str]:
    """Return a data: address for each raster picture that a cell shows."""
    addresses = [cell.source]
    for name, forms in _mapping(cell.get("attachments")).items():
        if f"attachment:{unquote(name)}" in unquote(cell.source):
            for kind, data in _mapping(forms).items():
                addresses.append(f"data:{kind};base64,{''.join((_joined(data) or '').split())}")
    return PICTURE.findall(" ".join(addresses))


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def role(cell: NotebookNode) -> dict[str, Any]:
    """Return a cell's nbgrader metadata, which may be absent or invalid."""
    return _mapping(cell.metadata.get("nbgrader"))


def grade_id(cell: NotebookNode) -> str:
    """Return a cell's nbgrader name, or "" if it has none."""
    return str(role(cell).get("grade_id", ""))


def title_of(notebook: NotebookNode) -> str:
    """Return the first main heading, or "" if there is none."""
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return heading[1].strip() if (heading := re.search(r"^# (.+)", prose, re.MULTILINE)) else ""


def stamp(notebook: NotebookNode) -> dict[str, Any]:
    """Return what ``spinbook release`` recorded in a student copy, if it is still there."""
    return _mapping(notebook.metadata.get("spinbook"))
