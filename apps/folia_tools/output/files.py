"""Whole files in and out."""

import fcntl
import json
import os
from pathlib import Path
from typing import IO, Any

Json = dict[str, Any]


def read_json(file: Path) -> Json:
    """The object in a file that Folia wrote; empty if it is missing or damaged."""
    try:
        content = json.loads(file.read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def replace_text(file: Path, text: str) -> None:
    """A reader sees the old file or the new one, never a part."""
    partial = file.with_name(f"{file.name}.{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8", errors="replace", newline="")
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)


def replace_json(file: Path, content: Json) -> None:
    replace_text(file, json.dumps(content, indent=2) + "\n")


def lock(file: IO[str], *, wait: bool) -> bool:
    """Locks a file until it is closed. False if another process holds it."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except BlockingIOError:
        return False
    except OSError:
        pass  # Some cluster file systems have no locks.
    return True
