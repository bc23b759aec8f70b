"""CSV files as spreadsheets really save them. A person's text stays text in both directions."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Collection, Iterable
from pathlib import Path

from ..notebook_io import GradingError

# What a spreadsheet would run as a formula, or rewrite as a number, a date or a truth value.
_FORMULA = re.compile(r"(?s:\s*[=+\-@＝＋－＠].*)")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_VALUE = rf"[\d.,/:% -]+|\d+e[+-]?\d+|true|false|{_MONTH}[ -]?\d+|\d+[ -]?{_MONTH}"
_would_change = re.compile(f"{_FORMULA.pattern}|{_VALUE}", re.IGNORECASE).fullmatch
_WESTERN = ("cp1252", "mac_roman", "cp850")  # Excel's CSV on Windows, on a Mac, and for MS-DOS
_OTHER_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk", "cp949", "cp950")


def read_table(path: Path, names: Collection[str] = ()) -> tuple[list[list[str]], str]:
    """Return trimmed rows of one length, and the separator. Likely ``names`` tell the encoding."""
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise GradingError(f"{path} is not a CSV file; in the spreadsheet, save it as CSV UTF-8")
    text, guess = _decode(data, names)
    text = unicodedata.normalize("NFC", text.replace("\0", "")).lstrip("\ufeff").rstrip("\x1a")
    text = re.sub(r"\A```\w*\n|\n```\s*\Z", "", re.sub(r"\r+\n?", "\n", text))
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):
        text = text[declared.end() :]
    separator = declared[1] if declared else max("\t;,|", key=lambda s: _fit(text, s))
    try:
        rows = _split(text, separator)
    except csv.Error as error:
        raise GradingError(f"{path} cannot be read as CSV ({error})") from None
    if _split(text + "\nend", separator)[-1] != ["end"]:
        raise GradingError(f"{path}: a quotation mark in row {len(rows)} is never closed")
    width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=0)
    if guess:
        print(f"{path} was read as {guess}: check its accented letters.")
    return [(row + [""] * width)[:width] for row in rows if any(row)], separator


def _decode(data: bytes, names: Collection[str]) -> tuple[str, str]:
    """Return the text, and the code page if one had to be chosen."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")):  # UTF-16 or UTF-32
        return data.decode(json.detect_encoding(data), "replace"), ""
    if data.rstrip(b"\0").count(0) >= max(2, *map(data.count, b"\r\n")):  # not just strays
        order = "le" if data[1::2].count(0) > data[::2].count(0) else "be"
        return data.decode(f"utf-16-{order}", "replace"), ""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    if broken * 2 <= sum(not letter.isascii() for letter in text) - broken:  # mostly good UTF-8
        return text, "UTF-8 with a damaged letter" if broken else ""
    words = {word.lower() for name in names for word in re.findall(r"\w+", name)}

    def likelihood(page: str) -> tuple[int, bool, int]:
        text = data.decode(page, "replace")
        known = words.intersection(re.findall(r"\w+", text.lower()))
        plausible = re.findall(r"[à-öø-ÿß€£]|\b[À-ÖØ-Þ](?=[a-z])|’s|’t| – ", text)
        return sum(not word.isascii() for word in known), page in _WESTERN, len(plausible)

    page = max(_WESTERN + _OTHER_PAGES, key=likelihood)
    return data.decode(page, "replace"), page


def _split(text: str, separator: str) -> list[list[str]]:
    csv.field_size_limit(10**8)  # Moodle's worksheet holds whole essays
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    return [[cell.strip().strip("\u200b\ufeff") for cell in row] for row in rows]


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator cuts the most rows into the same number of cells."""
    widths = [len(row) for row in _split(text[:100_000], separator) if len(row) > 1]
    usual = max(widths, key=widths.count, default=0)
    return len(widths) + widths.count(usual), usual


def write_table(
    path: Path, rows: Iterable[list[str]], separator: str = ",", encoding: str = "utf-8"
) -> None:
    """Write the file in one piece, so that an interruption cannot leave half of it."""
    draft = path.with_name(path.name + ".tmp")
    with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    draft.replace(path)


def read_number(text: str) -> float | None:
    """Read 2, 2.5 or 2,5. Anything else is not a number."""
    text = unicodedata.normalize("NFKC", text).strip().lstrip("'").replace("−", "-")
    is_number = re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d\d?)?", text, re.IGNORECASE)
    return round(float(text.replace(",", ".")), 4) if is_number else None


def show(number: float | None) -> str:
    """Write a mark with no needless zeros."""
    return "" if number is None else f"{round(number, 4):.10g}"


def no_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    is_formula = _FORMULA.fullmatch(text) and not re.fullmatch(r"[+-]?[\d.,]*%?", text)
    return f"'{text}" if is_formula else text


def as_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would change. Short numbers are safe."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    text = re.sub(r"([,;]\s*\"?)(?=[=+\-@])", r"\1'", text)  # if split at the other separator
    return f"'{text}" if _would_change(text) and not re.fullmatch(r"[1-9]\d{0,10}", text) else text


def from_text(cell: str) -> str:
    """Undo ``as_text`` and ``no_formula``, and Excel's own way of keeping zeros, ="007"."""
    cell = re.sub(r'^="([^"]*)"$', r"\1", cell)
    cell = re.sub(r"([,;]\s*\"?)'(?=[=+\-@])", r"\1", cell)
    return cell[1:] if cell.startswith("'") and _would_change(cell[1:]) else cell


def is_footer(name: str) -> bool:
    """Tell whether a row starts as a total or a remark does, and so is nobody's."""
    return bool(re.fullmatch(r"(class )?(average|mean|median|total|m..imum):?|#.*", name, re.I))


def plain(text: str) -> str:
    """Keep the ASCII letters and digits, which survive whatever the file was saved as."""
    return re.sub(r"[^a-z0-9]", "", text.lower())
