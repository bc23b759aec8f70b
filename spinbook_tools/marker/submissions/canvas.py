"""Canvas's file names, which are easily confused with names that students make up."""

import re
from collections import defaultdict
from dataclasses import replace

from .files import File, is_work
from .names import Claim, names_the_task, normal, stem

_UPLOAD = r"_(?:(?P<upload>\d+)_(?P<rest>.+)|(?P<page>(?:text|link)\.html))"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?(?P<name>anon_[A-Za-z0-9]{{5}})(?P<id>){_UPLOAD}")
_NAMED = re.compile(rf"(?P<name>.*?)_(?P<late>LATE_|late_)?(?P<id>\d+){_UPLOAD}")
_REPEAT = re.compile(r"-(\d{1,2})(?=(\.[A-Za-z]\w*)+$)")  # hw.ipynb, uploaded again, is hw-1.ipynb

Upload = tuple[File, re.Match[str]]


def canvas(files: list[File], assignment: str, sure: bool) -> list[Claim]:
    """Read ``name_LATE_user_upload_hw.ipynb``. Unless ``sure``, leave look-alikes alone."""
    people: dict[tuple[str, str], list[Upload]] = defaultdict(list)
    for file in [file for file in files if len(file.parts) == 1]:
        if match := _ANONYMOUS.fullmatch(file.name) or _NAMED.fullmatch(file.name):
            people[normal(match["name"]), match["id"]].append((file, match))
    claims = []
    for (name, number), uploads in people.items():
        sharing = [match for who in people if who[1] == number for _, match in people[who]]
        shared = bool(number) and len(sharing) > len(uploads)
        own = [_claim(file, match, name) for file, match in uploads]
        looks_like_date = len(number) > 3 and len(uploads[0][1]["upload"] or "") < 3
        is_one_name = sum(name == other for other, _ in people) == 1  # unlike s_1234567_1_hw.ipynb
        if sure or not number or any(match["late"] or match["page"] for _, match in uploads):
            claims += own
        elif _made_up(uploads, assignment, alone=len(people) == 1):
            continue
        elif not shared and not looks_like_date:
            claims += own
        elif is_one_name and (not shared or len({match["rest"] for match in sharing}) == 1):
            # As in ana_2026_03_hw.ipynb: the name is a student's, but the numbers are not Canvas's.
            claims += [replace(claim, layout="plain", number="", upload="") for claim in own]
    return claims


def _claim(file: File, match: re.Match[str], name: str) -> Claim:
    own_name, number = match["rest"] or match["page"], match["id"]
    if own_name.endswith(".py"):  # tools-1.py is imported as tools
        own_name = _REPEAT.sub("", own_name)
    late = "late" if match["late"] else ""
    claim = Claim(file.at(own_name), file, "canvas", (name, number), name or number, number)
    return replace(claim, late=late, upload=file.name[: max(match.end("upload"), 0)])


def _made_up(uploads: list[Upload], assignment: str, alone: bool) -> bool:
    """Tell whether these are names like HW_1_20260013_hal, with the student at the end."""
    name, number, upload = uploads[0][1].group("name", "id", "upload")
    capital = name[:1].isupper()  # Canvas writes names in lower case
    is_task_number = len(number) <= (2 if capital else 1)
    if names_the_task(name, assignment) or (is_task_number and len(upload) > 5):
        return True
    work = [match for file, match in uploads if is_work(file)]
    if len({match["upload"] for match in work}) < len(work):  # Canvas numbers every upload
        return True
    own_names = [match["rest"] for match in work]
    stems = {stem(_REPEAT.sub("", own_name)) for own_name in own_names}
    is_one_task = len(stems) <= 1 or any(names_the_task(each, assignment) for each in stems)
    one_student = is_one_task and len(set(own_names)) == len(work)
    return not one_student and (alone or capital or bool(re.fullmatch(r"\d|0\d+|20\d\d", number)))
