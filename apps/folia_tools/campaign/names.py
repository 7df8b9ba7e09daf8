"""Names of runs and of their folders. Each depends on that run alone, so it survives edits."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

_LONGEST = 80
# What else a campaign's folder holds, or would be mistaken for.
_RESERVED = {
    "logs",
    "figures",
    "superseded",
    "results.csv",
    "results.json",
    "report.html",
    "run.json",
}


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:8]


def _value_word(value: Any) -> str:
    if isinstance(value, dict):
        plugin = value.get("plugin")
        if isinstance(plugin, str):
            return plugin if len(value) == 1 else f"{plugin}-{_digest(value)}"
        return _digest(value)
    if isinstance(value, list):
        return "-".join(map(_value_word, value)) or "none"
    if isinstance(value, str):
        return re.sub(r"(?<=\d) (?=[a-zA-Z])", "", value)  # "7.1 ms"
    return json.dumps(value).removesuffix(".0")


def sweep_name(settings: Mapping[str, Any]) -> str:
    """Such as "ccz4_kappa1-0.02"."""
    words = []
    for key, value in settings.items():
        last = next((part for part in key.split(".")[::-1] if not part.isdecimal()), key)
        words.append(_value_word(value) if last == "plugin" else f"{last}-{_value_word(value)}")
    return "_".join(words)


def folder_name(name: str) -> str:
    """The name itself if that is harmless in a path and a shell, else a likeness and a digest."""
    likeness = re.sub(r"[^\w.+-]+", "_", name, flags=re.ASCII).strip("._+-")[:_LONGEST]
    if likeness == name and name and name.lower() not in _RESERVED:
        return name
    return f"{likeness or 'run'}-{_digest(name)}"
