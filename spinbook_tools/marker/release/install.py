"""The first cell of a chapter or handout, which installs spinbook only where it is missing."""

import json
import re
from pathlib import Path
from typing import NamedTuple

import nbformat
import yaml
from nbformat import NotebookNode

from spinbook import __version__

WHEEL = f"spinbook-{__version__}-py3-none-any.whl"
_CELL_ID = "install-spinbook"
_CODE = Path(__file__).with_name("install_cell.txt").read_text("utf-8").rstrip()
# That code, with any addresses in it, is never run in marking. What is typed around it is.
INSTALLER = re.compile(
    r"^(?:import importlib\.util\s+)?if not getattr\(importlib\.util\.find_spec\(.spinbook.\).*"
    r"(?:\n+[ \t].*)*",
    re.MULTILINE,
)


class Addresses(NamedTuple):
    """Where the book is published. Either address may be empty."""

    site: str = ""
    repository: str = ""
    branch: str = ""

    def requirements(self) -> list[str]:
        """Return what pip can install. The site is first, since a repository may be private."""
        wheel = self.site and f"{self.site}/downloads/{WHEEL}"
        git = self.repository and f"git+{self.repository}@{self.branch}".removesuffix("@")
        return [address for address in (wheel, git) if address]


def find_addresses(folder: Path) -> Addresses:
    """Read the book's _config.yml, in this folder or above it. Another project's is passed over."""
    for place in [folder.resolve(), *folder.resolve().parents]:
        file = place / "_config.yml"
        if file.is_file() and b"spinbook.site" in (text := file.read_bytes()):
            config = yaml.safe_load(text)
            keys = ("html", "baseurl"), ("repository", "url"), ("repository", "branch")
            settings = [(config.get(section) or {}).get(key) or "" for section, key in keys]
            return Addresses(*(str(setting).strip().rstrip("/") for setting in settings))
    return Addresses()


def install_code(addresses: Addresses) -> str:
    """Return the cell's code. A wheel beside the notebook, or one folder up, is tried first."""
    lines = (f"        {json.dumps(address)},\n" for address in addresses.requirements())
    return _CODE.format(addresses="".join(lines))


def with_install_cell(notebook: NotebookNode, addresses: Addresses) -> NotebookNode:
    """Return the notebook with that cell first: folded in Jupyter, and left out of the site."""
    metadata = {"jupyter": {"source_hidden": True}, "tags": ["remove-cell"]}
    cell = nbformat.v4.new_code_cell(install_code(addresses), id=_CELL_ID, metadata=metadata)
    others = [other for other in notebook.cells if other.get("id") != _CELL_ID]
    return nbformat.from_dict({**notebook, "cells": [cell, *others]})
