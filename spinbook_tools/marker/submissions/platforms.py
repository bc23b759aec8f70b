"""Whose each file is, in the exports of Moodle, Blackboard, Brightspace and Gradescope.

Each reader is given the files of one folder, and claims those that are named in its way.
"""

import os
import re
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import yaml

from ...accents import without_accents
from ..notebook_io import GradingError
from .files import File
from .names import Claim, normal

METADATA = "submission_metadata.yml"

_MOODLE = re.compile(r"(?P<name>.+?)(_(?P<id>\d+))?_assignsubmission_[a-z0-9]*_?(?P<rest>.*)")
_BLACKBOARD = re.compile(r"(?P<head>.+?_.+?)_attempt_(?P<when>\d{4}(-\d\d){5})(?P<rest>.*)")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<when>((?! - ).)*\d{4}((?! - ).)*?)"
    r"( - (?P<rest>.+)|\.zip)?"
)
# How each month starts in English, Dutch, French, German, Portuguese and Spanish.
_MONTHS = (
    "jan|ene feb|fev mar|maa|mrt|mrz apr|avr|abr may|mei|mai jun|juin jul|juil aug|aou|ago "
    "sep|set oct|okt|out nov dec|dez|dic"
)
_TIME = (
    r"\D+?(?P<hour>\d\d?)(?:[-:._]| ?h ?)?(?P<minute>\d\d)(?:[-:._](?P<second>\d\d))?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_DAYS = (
    r"(?P<year>\d{4})[-._ ](?P<month>\d\d?)[-._ ](?P<day>\d\d?)",
    r"(?:[a-z]+,? )?(?P<month>[a-z]+)\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    r"(?:[a-z]+,? )?(?P<day>\d\d?)\.?[- ](?:de )?(?P<month>[a-z]+)[-., ]+(?:de )?(?P<year>\d{4})",
)


def _inside(file: File, own_name: str | None) -> File:
    """Drop the platform's folder, or its prefix, so that tools.py can be imported."""
    return file.at(*file.parts[1:]) if file.parts[1:] else file.at(own_name or file.name)


def moodle(files: list[File]) -> list[Claim]:
    """Read ``Ana Ruiz_501_assignsubmission_file``, as a folder or as the start of a name."""
    claims = []
    for file in files:
        if match := _MOODLE.fullmatch(file.parts[0]):
            name, number = normal(match["name"]).strip(), match["id"] or ""
            own = _inside(file, None if match["rest"].startswith(".") else match["rest"])
            claims.append(Claim(own, file, "moodle", (name, number), name, number))
    return claims


def brightspace(files: list[File]) -> list[Claim]:
    """Read ``41007-88213 - Ben Okafor - Mar 2, 2026 926 PM``, as a folder or a prefix."""
    claims = []
    for file in files:
        match = _BRIGHTSPACE.fullmatch(file.parts[0])
        if match and len(re.findall(r"\d+", match["when"])) > 2:  # a day, a year and a time
            name, number, when = normal(match["name"]), match["id"], read_date(match["when"])
            who = name.split(" - ")[0], number  # a group, whichever member handed in
            own = _inside(file, match["rest"])
            claims.append(Claim(own, file, "brightspace", who, name, number, when))
    return claims


def blackboard(files: list[File]) -> list[Claim]:
    """Read ``HW1_aruiz_attempt_2026-03-02-10-15-07_hw.ipynb``, and the receipt beside it."""
    found = [(file, match) for file in files if (match := _BLACKBOARD.fullmatch(file.parts[0]))]
    receipts = {m.group("head", "when"): _read_receipt(f) for f, m in found if m["rest"] == ".txt"}
    title = os.path.commonprefix([match["head"] for _, match in found]).rpartition("_")[0]
    unclaimed = {file.path: file for file in files if not _BLACKBOARD.fullmatch(file.parts[0])}
    claims = []
    for file, match in found:
        head, when = match.group("head", "when")
        user, late, listed = receipts.get((head, when), ("", "", []))
        if not head.endswith(f"_{user}"):  # both the title and the user may hold a "_"
            user = head.removeprefix(f"{title}_") if title else head.rpartition("_")[2]
        own = _inside(file, match["rest"][1:] if match["rest"].startswith("_") else None)
        claim = Claim(own, file, "blackboard", (head,), user, user, read_date(when), late)
        if match["rest"] == ".txt":
            claim.file = File(("",))
            renamed = [unclaimed[name] for name in listed if name in unclaimed]
            claims += [replace(claim, file=other, source=other) for other in renamed]
        claims.append(claim)
    return claims


def _read_receipt(file: File) -> tuple[str, str, list[str]]:
    """Return the user, the lateness and the files. The labels vary with the language."""
    try:
        data = file.start(100_000)
    except GradingError:
        data = b""
    text = data.decode("utf-16" if b"\0" in data else "utf-8-sig", errors="replace")
    first, *others = re.split(r"\n\s*\n", text.strip())[0].splitlines() or [""]
    user = re.search(r"\(([^()]+)\)\s*$", first)
    late = re.search(r":.*\blate\b", "\n".join(others[1:]), re.I)  # after the assignment's title
    files = re.findall(r"^\s+Filename: *(.+?)\s*$", text, re.MULTILINE)
    return user[1] if user else "", "late" if late else "", files


def gradescope(files: list[File]) -> list[Claim]:
    """Read ``submission_9001/``. Each member of a group gets a row, with the group's files."""
    metadata = next((file for file in files if file.path == METADATA), None)
    records, problem = _read_metadata(metadata)
    claims = []
    for file in files:
        key = file.parts[0]
        is_folder = len(file.parts) > 1 and re.fullmatch(r"submission_\d+", key)
        if key not in records and not (is_folder and (metadata or len(key) > 14)):
            continue
        claim = Claim(_inside(file, None), file, "gradescope", (key,), key)
        record = _fields(records.get(key))
        submitters = record.get("submitters")
        people = list(map(_fields, submitters)) if isinstance(submitters, list) else []
        claim.when = read_date(str(record.get("created_at", key)))
        claims += [_submitter(claim, person) for person in people]
        if not people:
            claims.append(replace(claim, doubt=f"whose is it? {METADATA} {problem}"))
    return claims


def _submitter(claim: Claim, person: dict[str, Any]) -> Claim:
    name, number, email = (str(person.get(key, "")).strip() for key in ("name", "sid", "email"))
    who = (name, number, email) if number or email else (name, *claim.who)
    name = name or email or number or claim.name
    return replace(claim, who=who, name=name, number=number, email=email)


def _read_metadata(file: File | None) -> tuple[dict[str, Any], str]:
    """Return the records, and what to say of a submission that is not among them."""
    if file is None:
        return {}, "is missing"
    try:  # this loader builds only text, so a number keeps its leading zeros
        records = yaml.load(file.read(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except (GradingError, yaml.YAMLError):
        return {}, "cannot be read"
    return _fields(records), "does not say"


def _fields(record: Any) -> dict[str, Any]:
    """Gradescope writes its keys as Ruby does, like ``:name``."""
    items = record.items() if isinstance(record, dict) else ()
    return {str(key).lstrip(":"): value for key, value in items if value not in ("null", "~")}


def read_date(text: str) -> datetime | str:
    """Return the moment, or the text itself if it is unclear, as 03-02-2026 is.

    >>> read_date("Mar 2, 2026 926 PM")
    datetime.datetime(2026, 3, 2, 21, 26)
    """
    plain = without_accents(text).encode("ascii", "ignore").decode().lower()
    try:
        for day in _DAYS:
            if match := re.fullmatch(day + _TIME, " ".join(plain.split())):
                return _moment(match)
        zoned = datetime.fromisoformat(re.sub(r" (?=Z|[-+]\d)", "", text))
    except ValueError:
        return text
    return zoned.astimezone(UTC).replace(tzinfo=None) if zoned.tzinfo else zoned


def _moment(match: re.Match[str]) -> datetime:
    fields = match.group("year", "day", "hour", "minute", "second")
    year, day, hour, minute, second = (int(field or 0) for field in fields)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    named = (n for n, start in enumerate(_MONTHS.split(), 1) if re.match(start, match["month"]))
    return datetime(year, next(named, 0) or int(match["month"]), day, hour, minute, second)
