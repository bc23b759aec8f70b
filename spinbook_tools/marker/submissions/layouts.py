"""Finding the class in an archive: a platform's export, or plain files and folders."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from ..notebook_io import GradingError
from .canvas import canvas
from .files import File, digest, is_work, unzipped
from .names import Claim, bare, names_a_place, names_the_task, stem
from .platforms import blackboard, brightspace, gradescope, moodle

_MAX_DEPTH = 8
_CHAPTER = re.compile(r"\d\d?_[a-z]")  # like 07_spin_trees, or another assignment
_NOT_A_STUDENT = re.compile(r"readme(\..*)?|index\.html?|.*\.(csv|tsv|xlsx?|ya?ml|bak)", re.I)


@dataclass
class Sorter:
    """Gives each file to its student, and lists in ``strays`` those that are nobody's."""

    assignment: str
    layout: str
    strays: list[File] = field(default_factory=list)

    def sort(self, files: list[File], above: tuple[str, ...] = (), title: str = "") -> list[Claim]:
        """Claim the files of one folder. ``title`` is the name of the whole archive."""
        claims = self.named_by_platform(files)
        taken = {claim.source for claim in claims}
        rest = [file for file in files if file not in taken and file.parts != ("",)]
        folders = defaultdict(list)
        for file in rest:
            if len(file.parts) > 1:
                folders[file.parts[0]].append(file)
        loose = [file for file in rest if len(file.parts) == 1]
        alone = not claims and len(folders) + sum(map(is_work, loose)) == 1
        plain = []
        for name, held in folders.items():
            inside = [file.at(*file.parts[1:]) for file in held]
            if len(above) < _MAX_DEPTH and self._holds_class(name, inside, alone, title):
                claims += self.sort(inside, (*above, name), title)
            else:
                doubt = self._doubt_about_owner(name, inside, alone)
                plain += [Claim(f, f, "plain", (*above, name), name, doubt=doubt) for f in held]
        for file in [file for file in loose if file.is_zip and len(above) < _MAX_DEPTH]:
            if inside := self._class_in_zip(file, alone):
                claims += self.sort(inside, (*above, file.name), title)
                loose.remove(file)
        in_export = bool(claims) and not plain and not any(map(is_work, loose))
        for file in [file for file in loose if in_export or _NOT_A_STUDENT.fullmatch(file.name)]:
            loose.remove(file)
            self.strays.append(file.at(*above, file.name))
        return claims + plain + self._loose(loose, above)

    def named_by_platform(self, files: list[File]) -> list[Claim]:
        readers: dict[str, Callable[[list[File]], list[Claim]]] = {
            "gradescope": gradescope,
            "moodle": moodle,
            "blackboard": blackboard,
            "brightspace": brightspace,
            "canvas": partial(canvas, assignment=self.assignment, sure=self.layout == "canvas"),
        }  # Canvas comes last because its pattern is the loosest
        claims: list[Claim] = []
        for layout, read in readers.items():
            if self.layout in ("auto", layout):
                taken = {claim.source for claim in claims}
                claims += read([file for file in files if file not in taken])
        return claims

    def _holds_class(self, name: str, inside: list[File], alone: bool, title: str = "") -> bool:
        """Tell a folder of students from one student's folder. It may be ``alone`` at its level."""
        is_place = names_a_place(name, self.assignment)
        people = {claim.who for claim in self.named_by_platform(inside)}
        if len(people) > 1 or (people and (alone or is_place)):
            return True
        work = [file for file in inside if is_work(file)]
        owners, named = self._owners(work)
        folders = {file.parts[0] for file in work if file.parts[1:]}
        many_copies = sum(len(file.parts) == 1 for file in work) > 2 and not named
        if not alone:  # "section A" is a class, but "group 3" may hold one team's notebook
            is_late = "late" in name.lower() and bool(named)
            return is_place and (len(named) > 1 or len(folders) > 1 or many_copies or is_late)
        if len(named) > 1 or many_copies or (is_place and (named or folders or len(work) > 1)):
            return True
        names_the_archive = name == title and bool(named)
        return self.assignment not in owners and (len(owners) > 1 or names_the_archive)

    def _owners(self, work: list[File]) -> tuple[set[str], set[str]]:
        """Return the rows that these files would make, and those that could be people's names."""
        owners = {file.parts[0] if file.parts[1:] else stem(file.name) for file in work}
        return owners, {owner for owner in owners if not names_a_place(owner, self.assignment)}

    def _doubt_about_owner(self, name: str, inside: list[File], alone: bool) -> str:
        """Return a doubt if what was taken for one student's folder may hold several students."""
        owners, named = self._owners([file for file in inside if is_work(file)])
        people = [owner for owner in named if not _CHAPTER.match(owner)]
        if len(people) > 1 or (alone and people and len(owners) > 1):
            return f"{name} holds {', '.join(sorted(owners))}; check that all are one student's"
        return ""

    def _class_in_zip(self, file: File, alone: bool) -> list[File]:
        """Return the files in a zip if they are a class, and nothing if they are one student's."""
        try:
            inside = top = unzipped(file)
        except GradingError:  # whatever is wrong with it will be its row's status
            return []
        while len({member.parts[0] for member in top}) == 1 and len(top[0].parts) > 1:
            top = [m.at(*m.parts[1:]) for m in top if m.parts[1:] not in ((), ("",))]
        is_class = any(self._holds_class(bare(file.name), level, alone) for level in (inside, top))
        return inside if is_class else []

    def _loose(self, files: list[File], above: tuple[str, ...]) -> list[Claim]:
        """A loose file is named after its student, unless many have kept the same name."""
        work = [file for file in files if is_work(file)]
        copies = Counter(stem(file.name) for file in work)
        seen: Counter[str] = Counter()  # a zip can hold one name twice
        claims = []
        for file in files:
            name, doubt = stem(file.name), ""
            if copies[name] > 1 and file in work:
                if copies[name] > 2 or names_the_task(name, self.assignment):
                    doubt = f"whose is it? {copies[name]} files are all called {name}"
                    name = bare(file.name)
                elif len({digest([other]) for other in work if stem(other.name) == name}) > 1:
                    doubt = f"two files are called {name}; check that both are this student's"
            who = (*above, name) + ("",) * seen[file.name]  # a repeat is another student
            seen[file.name] += 1
            claims.append(Claim(file, file, "plain", who, name, doubt=doubt))
        return claims
