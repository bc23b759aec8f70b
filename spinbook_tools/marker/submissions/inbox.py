"""Opening a folder, a zip or one notebook, and finding each student's latest attempt in it."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..notebook_io import GradingError
from .files import File, digest, folder_files, is_notebook, is_work, without_litter, zip_files
from .layouts import Sorter
from .names import Claim, names_a_place, names_the_task, normal, stem
from .platforms import METADATA


class Submission:
    """One row of the sheet, and the files of its latest attempt."""

    def __init__(self, claims: list[Claim], doubts: list[str], assignment: str) -> None:
        last = claims[-1]
        self.name = normal(last.name)  # unique in the inbox
        self.number, self.email = normal(last.number), last.email  # Blackboard's is a user name
        self.late, self.upload = max(c.late for c in claims), max(c.upload for c in claims)
        self.files = [c.file.at(*map(normal, c.file.parts)) for c in claims if c.file.name]
        self.digest = digest(self.files)
        doubts = [normal(text) for text in [*doubts, *(claim.doubt for claim in claims)] if text]
        self.doubts = list(dict.fromkeys(doubts))
        # A name such as the handout's own could be any student's.
        self.is_nameless = not (self.number or self.email) and names_the_task(self.name, assignment)


@dataclass
class Inbox:
    layout: str  # a platform, "plain" or "mixed"
    submissions: list[Submission]
    notes: list[str]  # these account for every file that is in no submission


def open_inbox(path: Path, assignment: str, ignore: list[Path], layout: str = "auto") -> Inbox:
    """Return the class. The paths in ``ignore`` are the instructor's, not the students'."""
    sorter = Sorter(assignment, layout)
    files, litter = without_litter(_list_files(path, ignore, sorter))
    claims = sorter.sort(_with_owner(files, path, ignore, sorter), title=path.stem)
    if not claims:
        raise GradingError(f"{path} holds no submissions")
    if layout != "auto" and all(claim.layout != layout for claim in claims):
        raise GradingError(f"nothing in {path} is named as in a {layout.title()} export")
    inbox = _gather(claims, assignment)
    inbox.notes += _listed("Not a submission", sorter.strays)
    inbox.notes += _listed("Hidden files and checkpoints, passed over", litter, limit=3)
    return inbox


def _list_files(path: Path, ignore: list[Path], sorter: Sorter) -> list[File]:
    if path.is_dir():
        return folder_files(path, ignore)
    if not path.exists():
        raise GradingError(f"{path} does not exist")
    if is_notebook(file := File((path.name,), partial(path.open, "rb"))):
        return [file]
    files = zip_files(path, f"{path} is not a folder, a complete zip or a notebook")
    is_upload = sorter.named_by_platform([file]) and not sorter.named_by_platform(files)
    work = [stem(member.name) for member in files if is_work(member)]
    is_one_student = len(work) == 1 or work.count(sorter.assignment) == 1
    return [file] if is_upload and is_one_student else files


def _with_owner(files: list[File], path: Path, ignore: list[Path], sorter: Sorter) -> list[File]:
    """For one student's work, such as ana/hw.ipynb, take in the folder that says whose it is."""
    path = path.resolve()
    if path in [mine.resolve() for mine in ignore]:
        return files
    is_loose = path.is_file() and [file.path for file in files] == [path.name]
    folder = path.parent if is_loose else path
    name = folder.name if folder.is_dir() else stem(folder.name)
    inside = [file.at(name, *file.parts) for file in files]
    if (metadata := folder.parent / METADATA).is_file():
        inside.append(File((METADATA,), partial(metadata.open, "rb")))
    work = [file for file in files if is_work(file)]
    nameless = len(work) == 1 and names_the_task(stem(work[0].parts[0]), sorter.assignment)
    if nameless and name and not names_a_place(name, sorter.assignment):
        return inside
    return inside if sorter.named_by_platform(inside) else files


def _gather(claims: list[Claim], assignment: str) -> Inbox:
    people = defaultdict(list)
    for claim in claims:
        people[claim.layout, claim.who].append(claim)
    (layout, _), *others = counts = Counter(layout for layout, _ in people).most_common()
    shares = ", ".join(f"{count} {name}" for name, count in counts)
    rows, earlier, notes = [], [], [f"The layouts are mixed; rows: {shares}"] if others else []
    for own in people.values():
        kept, doubts = _latest_attempt(own)  # Canvas and Moodle export only one
        rows.append(Submission(kept, doubts, assignment))
        earlier += [claim.source for claim in own if claim not in kept and claim.source.name]
    rows.sort(key=lambda row: (row.name.casefold(), row.name, row.number))
    _tell_apart(rows)
    receipts = [claim.source for claim in claims if claim.source.name and not claim.file.name]
    notes += _listed("Replaced by a later attempt", [f for f in earlier if f not in receipts])
    notes += _listed("Read as receipts", receipts, limit=3)
    if nameless := [row.name for row in rows if row.is_nameless]:
        notes.append(f"These rows name no student: {', '.join(nameless)}")
    is_export = all(name == "plain" for name, _ in others)  # with a few notebooks added by hand
    return Inbox(layout if is_export else "mixed", rows, notes)


def _latest_attempt(claims: list[Claim]) -> tuple[list[Claim], list[str]]:
    """Keep the last attempt that has something to mark, and whatever was added after it."""
    dates = {claim.when for claim in claims}
    if len(dates) == 1:
        return claims, []
    if any(isinstance(date, str) for date in dates):
        listed = "; ".join(sorted(map(str, dates)))
        return claims, [f"cannot tell which attempt is the latest: {listed}"]
    claims = sorted(claims, key=lambda claim: claim.when)
    last = next((claim for claim in reversed(claims) if is_work(claim.file)), claims[-1]).when
    kept = claims[[claim.when for claim in claims].index(last) :]
    if last == claims[-1].when:
        return kept, []
    return kept, [f"the latest attempt has no notebook, so that of {last} was marked"]


def _tell_apart(rows: list[Submission]) -> None:
    """Add the platform's number to the names of namesakes, or failing that a count."""
    namesakes, taken = Counter(row.name for row in rows), set[str]()
    for row in rows:
        if namesakes[row.name] > 1 and (row.number or row.email):
            row.name += f" ({row.number or row.email})"
        elif namesakes[row.name] > 1:
            row.doubts.append(f"{namesakes[row.name]} submissions are named {row.name}")
        name, count = row.name, 1
        while row.name in taken:
            count += 1
            row.name = f"{name} #{count}"
        taken.add(row.name)


def _listed(reason: str, files: list[File], limit: int | None = None) -> list[str]:
    paths = list(dict.fromkeys(normal(file.path) for file in files))
    more = f" and {len(paths) - limit} more" if limit and len(paths) > limit else ""
    return [f"{reason}: {', '.join(paths[:limit])}{more}"] if paths else []
