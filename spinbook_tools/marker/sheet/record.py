"""What the marker remembers beside a sheet, so that it can write the pages again."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..marks import Mark, Status


@dataclass
class MarkEntry:
    """One student's latest mark, and where the work came from. The fields' names are stored."""

    mark: Mark
    name: str = ""  # under which it was handed in
    layout: str = ""
    number: str = ""
    email: str = ""
    late: str = ""
    source: str = ""  # the digest of the assignment
    inbox: str = ""  # the checksum of its path
    files: list[str] = field(default_factory=list)  # a digest for each hand-in, the latest last
    upload: str = ""  # how Canvas's name for the file began


@dataclass
class Record:
    """Entries by the key of their row, and the class list with its options."""

    assignment: str
    entries: dict[str, MarkEntry] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path, assignment: str) -> "Record":
        """Return an empty record if the file is missing or damaged: the marks are in the sheet."""
        try:
            stored = json.loads(path.read_bytes())
            for key, entry in stored["entries"].items():
                mark = Mark(**entry["mark"] | {"status": Status.read(entry["mark"]["status"])})
                stored["entries"][key] = MarkEntry(**entry | {"mark": mark})
            return cls(**stored)
        except (FileNotFoundError, ValueError, TypeError, KeyError):
            return cls(assignment)

    def write(self, path: Path) -> None:
        marks = {k: vars(e.mark) | {"status": str(e.mark.status)} for k, e in self.entries.items()}
        entries = {key: vars(entry) | {"mark": marks[key]} for key, entry in self.entries.items()}
        draft = path.with_name(path.name + ".tmp")
        draft.write_text(json.dumps(vars(self) | {"entries": entries}), "utf-8")
        draft.replace(path)
