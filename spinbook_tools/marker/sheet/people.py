"""A person on a class list, and the three ways in which two names can agree."""

import difflib
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ...accents import without_accents

_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "ı": "i"})
_GERMAN = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


class Person(NamedTuple):
    """One line of the list. ``number`` is the one that the platform puts in its file names."""

    name: str
    number: str
    email: str
    ids: frozenset[str]  # every number, login and address in the line
    cells: tuple[str, ...]

    def __str__(self) -> str:
        detail = self.number or self.email
        return f"{self.name} ({detail})" if detail and detail != self.name else self.name


def plain_id(text: str) -> str:
    """A spreadsheet drops the zeros before a number, and may add some after it."""
    return re.sub(r"^0*(\d+?)([.,]0+)?$", r"\1", text.strip().casefold())


@lru_cache(maxsize=10_000)
def words(name: str) -> tuple[str, ...]:
    """Split a name, without its case, accents or apostrophes."""
    bare = re.sub("['’`ʼ]", "", without_accents(name.casefold().translate(_PLAIN)))
    return tuple("".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare).split())


def in_order(first: str, second: str, first_layout: str = "", second_layout: str = "") -> bool:
    """Compare names letter by letter. "Ruiz, Ana" is Ana Ruiz, and so is Canvas's "ruizana"."""
    one, other = (words(" ".join(name.split(",", 1)[::-1])) for name in (first, second))
    if first_layout == "canvas" and len(one) == 1:
        one, other, second_layout = other, one, first_layout
    if second_layout == "canvas" and len(other) == 1 < len(one):
        return any("".join(one[i:] + one[:i]) == other[0] for i in range(1, len(one)))
    return bool(one) and "".join(one) == "".join(other)


@lru_cache(maxsize=10_000)
def _spellings(name: str) -> frozenset[str]:
    """The name run together from each of its words on, and its words in alphabetical order."""
    name = unicodedata.normalize("NFC", name).casefold()
    forms = [words(name), words(name.translate(_GERMAN))]
    stripped = words(name.encode("ascii", "ignore").decode())  # accented letters dropped, or "?"
    if len("".join(stripped)) >= max(4, 0.6 * len("".join(forms[0]))):  # enough of it is left
        forms.append(stripped)
    joined = {"".join(form[i:] + form[:i]) for form in forms for i in range(len(form))}
    return frozenset(joined | {" ".join(sorted(form)) for form in forms if form})


def same_name(first: str, second: str) -> bool:
    """Compare names whatever their order and spacing. This is not enough to replace a mark."""
    return not _spellings(first).isdisjoint(_spellings(second))


def resembles(first: str, second: str) -> bool:
    """Tell whether two names might be one person's. This is never enough for a match."""
    one, other = sorted((words(first), words(second)), key=len)
    if set(one) <= set(other) or len(set(one) & set(other)) > 1:
        return bool(one)
    return bool(difflib.get_close_matches("".join(one), _spellings(" ".join(other)), 1, 0.8))
