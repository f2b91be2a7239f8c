"""Writes and reads the folder that the command line's --out names."""

from __future__ import annotations

import base64
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

from tailbound._errors import InputError
from tailbound._local import call_local
from tailbound._settings import Location

_FORMAT_VERSION = 1
_RUN = "run.json"
_WORKBOOK = "result.xlsx"
_SWAP = ".tailbound-swap"
_FILES = {
    "result.json": ("lines.csv", "report.html"),
    "frontier.json": ("frontier.csv", "report.html"),
}


@dataclass(frozen=True)
class Attachments:
    """What a folder holds beside the text of a result: its run.json, and its workbook."""

    run: str | None = None
    workbook: bytes | None = None


def attachments_of(
    command: str, response: Mapping[str, Any], document: Mapping[str, Any]
) -> Attachments:
    """Those of a run from Python that has just ended."""
    workbook = base64.b64decode(response["workbook"]) if "workbook" in response else None
    return Attachments(_run_record(command, response["exit_code"], document), workbook)


def _run_record(command: str, exit_code: int, document: Mapping[str, Any]) -> str:
    ended = datetime.now(timezone.utc)
    started = ended - timedelta(seconds=document["seconds"])
    record = {
        "format_version": _FORMAT_VERSION,
        "run_id": document["run_id"],
        "command": command,
        "exit_code": exit_code,
        "message": document["message"],
        "started": _time(started),
        "ended": _time(ended),
        "tailbound_version": document["versions"]["tailbound"],
    }
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"


def write_folder(folder: Location, files: Mapping[str, str], attached: Attachments) -> Path:
    """The jar writes, so that an earlier result is replaced whole, and a user's file never."""
    path = _local(folder)
    request = {"command": "save", "out": str(path), "files": files, "run": attached.run}
    if attached.workbook is not None:
        request["workbook"] = base64.b64encode(attached.workbook).decode()
    response = call_local(request)
    if response["exit_code"] != 0:
        raise InputError(response["message"])
    return path


def read_folder(location: Location) -> tuple[dict[str, str], Attachments, list[str]]:
    """The files of a result or a frontier, what else is there of the same run, and warnings."""
    path = _local(location)
    main, beside = found = _result_files(path)
    text, document = _read_json(main)
    if not {"format_version", "run_id"} <= document.keys() or document.keys().isdisjoint(
        ["lines", "points"]
    ):
        raise InputError(f"{main} is not a result or a frontier of tailbound.")
    if document["format_version"] != _FORMAT_VERSION:
        raise InputError(f"{main} has format {document['format_version']}. Use a newer tailbound.")
    name = "frontier.json" if "points" in document else "result.json"
    files = {name: text}
    if main.name != name:  # The files beside a renamed copy may be of any run.
        return files, Attachments(), []
    files |= {other: _read(beside[other]) for other in _FILES[name] if other in beside}
    book = beside.get(_WORKBOOK) if name == "result.json" else None
    workbook = _read_bytes(book) if book else None
    if _result_files(path) != found or _read(main) != text:
        raise InputError(f"A run replaced {path} while it was being read. Load it again.")
    if _RUN not in beside:
        return files, Attachments(None, workbook), []
    record, run = _read_json(beside[_RUN])
    if run.get("run_id") == document["run_id"]:
        return files, Attachments(record, workbook), []
    stale = f"{main} is not from the latest run in its folder, which said: {run.get('message')}"
    return files, Attachments(None, workbook), [stale]


def _local(location: Location) -> Path:
    text = os.fspath(location)
    if not text.strip() or "://" in text or text.startswith(("dbfs:", "file:")):
        raise InputError(f"'{text}' is not a path on this machine. Give one, or a mounted folder.")
    return Path(text).expanduser().absolute()


def _result_files(path: Path) -> tuple[Path, dict[str, Path]]:
    """The main file of a result, and the other files of its run by name."""
    folder, mains = (path, list(_FILES)) if path.is_dir() else (path.parent, [path.name])
    names = {*mains, _RUN, _WORKBOOK}.union(*_FILES.values())
    for places in ({name: folder / name for name in names}, _set_aside(folder)):
        present = {name: file for name, file in places.items() if file.is_file()}
        for name in mains:
            if name in present:
                return present[name], present
    lacks = f"has no {' or '.join(_FILES)}" if path.exists() else "does not exist"
    raise InputError(f"{path} {lacks}. Give the folder of save() or --out.")


def _set_aside(folder: Path) -> dict[str, Path]:
    """Where the earlier files are while a run replaces them, or after it was killed doing so."""
    try:
        names = (folder / _SWAP / "leaving").read_text("utf-8", "replace").splitlines()
    except OSError:
        return {}
    moved = {name: folder / _SWAP / "earlier" / name for name in names}
    places = {name: file if file.exists() else folder / name for name, file in moved.items()}
    return places | {_RUN: folder / _RUN}


def _read_json(file: Path) -> tuple[str, dict[str, Any]]:
    text = _read(file)
    try:
        content = json.loads(text)
    except ValueError as fault:
        raise InputError(f"{file} is not JSON, or is cut short: {fault}.") from None
    return text, content if isinstance(content, dict) else {}


def _read(file: Path) -> str:
    """An editor may have added a byte order mark. Line ends stay as they are."""
    content = _read_bytes(file)
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeError:
        raise InputError(f"{file} is not text in UTF-8, as tailbound writes it.") from None


def _read_bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as fault:
        raise InputError(f"{file} cannot be read: {fault.strerror}.") from None


def _time(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
