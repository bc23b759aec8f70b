"""The feedback, the class summary and the written answers. Their HTML is in ``templates/``."""

import re
import statistics
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from ..notebook_io import PICTURE, grade_id
from ..sheet.markbook import Markbook
from ..sheet.rows import Detail
from ..sheet.stored_formats import checksum
from ..sheet.tables import show

_LOADER = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
_TEMPLATES = jinja2.Environment(loader=_LOADER, autoescape=True, undefined=jinja2.StrictUndefined)
_TEMPLATES.trim_blocks = _TEMPLATES.lstrip_blocks = _TEMPLATES.keep_trailing_newline = True
_TEMPLATES.filters.update(show=show, mean=statistics.mean, median=statistics.median)
_TEMPLATES.globals.update(Counter=Counter, Detail=Detail, PICTURE=PICTURE, grade_id=grade_id)


def write_feedback(book: Markbook, folder: Path) -> dict[str, Path]:
    """Write each student's page, under a safe name of its own, and return the paths by row."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = [row for row in book.sheet.students if row["score"] or not row.is_absent()]
    names = {row.key: book.entry(row).mark.student for row in rows}
    paths, taken = {}, {"", "con", "prn", "aux", "nul"}
    for row in sorted(rows, key=lambda row: (names[row.key].casefold(), names[row.key])):
        name = re.sub(r"[^\w ()'-]", "_", names[row.key]).strip()[:50]
        if name != names[row.key] or name.casefold() in taken:
            name += "-" + checksum(names[row.key])[:6]
        taken.add(name.casefold())
        values = dict(row=row, mark=book.entry(row).mark, is_begun=any(row[q] for q in book.maxima))
        paths[row.key] = _write(folder / f"{name}.html", "feedback", book, **values)
    return paths


def write_answers(book: Markbook) -> Path:
    """Write the answers to each hand-marked question side by side, in the sheet's order."""
    return _write(book.beside("_answers.html"), "answers", book)


def write_summary(book: Markbook) -> Path:
    """Write each question's scores and commonest failure, and who needs attention."""
    rows, questions = book.sheet.students, [_results(book, name) for name in book.maxima]
    scores = [score for row in rows if (score := row.number("score")) is not None]
    absent = [row["student"] for row in rows if row.is_absent()]
    unsettled = [row for row in rows if not row.is_settled() and not row.is_absent()]
    values = dict(scores=scores, questions=questions, absent=absent, unsettled=unsettled)
    return _write(book.beside("_summary.html"), "summary", book, **values)


def _results(book: Markbook, name: str) -> dict[str, Any]:
    maximum, rows = book.maxima[name], book.sheet.students
    scored = [(n, book.entry(row).mark) for row in rows if (n := row.number(name)) is not None]
    failures = Counter(
        mark.failures.get(name) or mark.comments.get(name, "").partition("\n")[0]
        for earned, mark in scored
        if earned < maximum and mark.points.get(name, maximum) < maximum
    )
    del failures[""]
    return dict(name=name, maximum=maximum, scores=[n for n, _ in scored], failures=failures)


def _write(path: Path, template: str, book: Markbook, **values: Any) -> Path:
    page = _TEMPLATES.get_template(f"{template}.html")
    path.write_text(page.render(values, book=book, assignment=book.assignment), "utf-8", "replace")
    return path
