"""A class list, which may be a gradebook exported from Canvas or Moodle, and who is who on it.

Moodle's two exports are known by their shape, since their headings are in any language.
"""

import re
from collections.abc import Callable

from ..submissions.names import names_the_task
from .people import Person, in_order, plain_id, resembles, same_name, words
from .tables import from_text, is_footer, read_number

_HEADINGS = {
    "first": r"(first|given|fore|preferred)names?|first|vorname|prenom|nombre",
    "last": r"(last|family|sur)names?|last|nachname|nomdefamille|apellidos?",
    "name": r"(students?|full|display|sortable)?names?|students?|nom|vollstandigername|nomcomplet",
    "id": r"(student|user|sisuser|sislogin|login|orgdefined|candidate|matriculation|registration)?"
    r"(id|idnumber|number|no|nr)|username|login|netid|sid|uid|identifier|matrikelnummer",
    "email": r"(student|adressede|adresse)?(e?mail|courriel)(address|adresse)?",
}
_CANVAS = re.compile("sis.*|student|currentscore")
_BRACKETS = str.maketrans("（）", "()")
_EMAIL = re.compile(r"[^\s<>,;]+@[^\s<>,;]+")
_ANONYMOUS = re.compile(r"participant\b.*|anon.*|submission.\d+|[\W\d_]*", re.IGNORECASE)
Found = tuple[list[Person], str]  # who a row may be, and the doubt
People = dict[str, list[Person]]  # for each row, its one student or its whole team


class Roster:
    """``kind`` is "canvas", "worksheet" or "gradebook" (both Moodle's), or "list"."""

    def __init__(self, rows: list[list[str]], task: str = "") -> None:
        self._task = task  # the handout's name, which a file's name may hold
        top = next((i for i, row in enumerate(rows[:10]) if _is_heading(row)), -1)
        self.headings = [text.translate(_BRACKETS) for text in rows[top]] if top >= 0 else []
        body = [r for r in rows[top + 1 :] if (top < 0 or r != rows[top]) and not is_footer(r[0])]
        self.points_possible = next((r for r in body if "points possible" in map(str.lower, r)), [])
        self.kind = _kind(self.headings, body)
        if self.kind == "canvas":
            body = [r for r in body if "Student, Test" not in r and r[:2] != ["Student", "Test"]]
            body = [row for row in body if row[self.place("ID") or 0]]
        self._roles = self._read_roles(body)
        self.people = [p for p in dict.fromkeys(map(self._person, body)) if p.name]
        self.grade_place = self._grade_place() if self.kind == "worksheet" and self.people else 0
        naming = [i for i, role in enumerate(self._roles[: self.grade_place or None]) if role]
        self.after_names = max(naming, default=0) + 1

    def place(self, *headings: str) -> int | None:
        """Return the position of the first column with one of these headings."""
        wanted = set(map(words, headings))
        return next((i for i, text in enumerate(self.headings) if words(text) in wanted), None)

    def _read_roles(self, body: list[list[str]]) -> list[str]:
        roles, guessed = list(map(_role, self.headings)), _guess_roles(body)
        if self.kind == "list" and not any(roles):
            roles = guessed
        if self.kind in ("worksheet", "gradebook") and "email" in guessed:
            roles[guessed.index("email")] = "email"
        if self.kind == "worksheet" and "name" not in roles and "email" in roles:
            roles[1] = "name"
        if self.kind == "gradebook" and not {"name", "last"} & set(roles):
            roles[:2] = "first", "last"
        if "name" in roles and roles.count("first") + roles.count("last") == 1:
            roles[roles.index("name")] = "last" if "first" in roles else "first"
        return roles

    def _grade_place(self) -> int:
        """The grade comes just before the maximum, which is the last number that all rows share."""
        cells = list(zip(*(person.cells for person in self.people), strict=True))
        shared = [i for i, c in enumerate(cells[:-1]) if len(set(c)) == 1 and read_number(c[0])]
        maximum = self.place("Maximum grade") or max(shared, default=0)
        marks = [read_number(cell) for cell in cells[maximum - 1] if cell.strip("-")]
        return maximum - 1 if maximum > 2 and maximum in shared and None not in marks else 0

    def statuses(self, person: Person) -> list[str]:
        """Return a worksheet's status or, in another language, each cell that may be it."""
        places = [p] if (p := self.place("Status")) else range(self.after_names, self.grade_place)
        return [person.cells[place] for place in places if self.grade_place]

    def team(self, name: str) -> list[Person]:
        """Return the members of a Moodle team, whose column is between the status and the grade."""
        columns = slice(self.place("Group") or self.after_names + 1, self.grade_place)
        wanted = _team_name(name)
        return [p for p in self.people if wanted and wanted in map(_team_name, p.cells[columns])]

    def is_called(self, person: Person, name: str, agree: Callable[..., bool] = in_order) -> bool:
        """A file may be named after a name, a login or a number, with more words such as hw1."""
        name = re.sub(r" \(\d+\)$", "", name)  # as a namesake's row ends
        letters = " ".join(word for word in words(name) if word.isalpha())
        # Four digits alone may be a course, unless the other words leave no doubt, or else a year.
        is_plain = names_the_task(name, self._task) or set(words(letters)) & set(words(person.name))
        number = r"(?!^20\d\d$)\d{4}" if is_plain else r"\d{5}|\D\d{4}"
        ids = {plain_id(name), *(plain_id(w) for w in words(name) if re.search(number, w))}
        is_named = agree(name, person.name) or (" " in letters and agree(letters, person.name))
        return is_named or any({known, known.split("@")[0]} & ids for known in person.ids)

    def _person(self, row: list[str]) -> Person:
        row = [  # a spreadsheet may have saved the number 1004 as 1004.0
            re.sub(r"^(\d+)[.,]0+$", r"\1", cell) if role == "id" else cell
            for role, cell in zip(self._roles, row, strict=True)
        ]
        cells = list(zip(self._roles, map(from_text, row), strict=True))

        def under(role: str) -> list[str]:
            return [cell for its_role, cell in cells if its_role == role and cell]

        emails = _EMAIL.findall(" ".join(under("email") + under("id") + under("name")))
        parts = under("first")[:1] + under("last")[:1] or under("name")[:1]
        name = " ".join(_EMAIL.sub("", " ".join(parts)).split()).strip("<> ")
        ids = under("id")
        if self.kind == "worksheet":
            ids = [re.sub(r"\D", "", row[0]), row[0], *ids]
        elif self.kind == "canvas":
            ids.insert(0, plain_id(row[self.place("ID") or 0]))
        number, email = next(iter(ids), ""), next(iter(emails), "")
        name = name or (row[0] if self.kind == "worksheet" else email or number)
        return Person(name, number, email, frozenset(map(plain_id, ids + emails)), tuple(row))

    def find(self, name: str, number: str, email: str, layout: str) -> Found:
        """Return who a row may be, and the doubt. With no doubt it is one person, or a whole team.

        ``layout`` is that of the export that gave the number, or "" if the instructor did.
        """
        by_email, by_number = self._with_id(email), self._with_id(number)
        if len(by_email) == 1 or not self.people:
            return by_email, ""
        if len(by_number) == 1 and not layout:
            return by_number, ""
        if team := self.team(name):
            return team, ""
        named = [person for person in self.people if self.is_called(person, name, same_name)]
        both = [person for person in by_number if person in named]
        exact = [p for p in named if self.is_called(p, name) and layout != "canvas"]
        found = both or list(dict.fromkeys(by_number + (exact or named)))
        if found and not by_number and len(words(name)) == 1:  # one Sam's login, another's name
            found += [p for p in self.people if words(name)[0] in words(p.name) and p not in found]
        if len(found) > 1:
            return found, f"this could be {_either(found)}"
        if not found:
            near = [person for person in self.people if resembles(name, person.name)]
            return near, f"nobody matches (is it {_either(near)}?)" if near else "nobody matches"
        person = found[0]
        same_platform = (layout, self.kind) in (("canvas", "canvas"), ("moodle", "worksheet"))
        if not by_number and ((number and same_platform) or (email and person.email)):
            return found, f"{person} has this name, but not this {'email' if email else 'number'}"
        nameless = _ANONYMOUS.fullmatch(name) or plain_id(person.name) in person.ids
        if not (named or nameless or resembles(name, person.name)):
            return found, f"{person} has this number, but not this name"
        return found, ""

    def _with_id(self, text: str) -> list[Person]:
        return [person for person in self.people if text and plain_id(text) in person.ids]


def _team_name(text: str) -> str:
    """Only a gap between two numbers counts, as in "Lab 1-12"."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words(text)))


def _either(people: list[Person]) -> str:
    return " or ".join(map(str, people[:4])) + (" or others" if len(people) > 4 else "")


def _role(heading: str) -> str:
    letters = "".join(words(heading))
    return next((role for role, text in _HEADINGS.items() if re.fullmatch(text, letters)), "")


def _is_heading(row: list[str]) -> bool:
    has_data = any(_EMAIL.search(cell) or cell.isdecimal() for cell in row[:3])
    is_moodles = len(row) > 5 and any(re.search("[)）]$", cell) for cell in row[3:])
    return (any(map(_role, row)) or (is_moodles and "@" not in "".join(row))) and not has_data


def _kind(headings: list[str], body: list[list[str]]) -> str:
    names, bracketed = ["".join(words(h)) for h in headings], sum("(" in h for h in headings)
    if {"id", "section"} < set(names) and any(map(_CANVAS.fullmatch, names)):
        return "canvas"
    numbered = all(re.fullmatch(r"\D+\d+", row[0]) for row in body)  # as in "Participant 11"
    if numbered and ("lastmodifiedgrade" in names or bracketed > 1):
        return "worksheet"
    is_stamped = all(re.fullmatch(r"\d{10}", row[-1]) for row in body)  # with the time of export
    is_export = "lastdownloadedfromthiscourse" in names or any("(Real)" in h for h in headings)
    return "gradebook" if is_export or (is_stamped and bracketed) else "list"


def _guess_role(cell: str) -> str:
    if _EMAIL.fullmatch(cell):
        return "email"
    return "id" if re.fullmatch(r"\S*\d\S*", cell) else "name"


def _guess_roles(body: list[list[str]]) -> list[str]:
    """With no headings, go by what most of a column holds. Two columns of words are one name."""
    roles: list[str] = []
    for column in zip(*body, strict=True):
        cells = [cell for cell in column if cell]
        kinds = list(map(_guess_role, cells))
        is_shared = len(cells) > 2 and len(set(cells)) <= len(cells) / 2  # a group, or a course
        roles.append("" if is_shared and roles else max(kinds, key=kinds.count, default=""))
    if roles.count("name") > 1:
        roles[roles.index("name")] = "first"
    return roles
