"""A room of the core can include only the rooms below it."""

import json
import shlex
import subprocess

import pytest
from driver import BUILD, ROOT

ROOMS = [
    "base",
    "grid",
    "options",
    "plugins",
    "description",
    "mesh",
    "stage",
    "observe",
    "driver",
    "io",
    "run",
]


def can_include(room, other):
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    entry = next(each for each in entries if f"/folia_{room}.dir/" in each["command"])
    compiler, *words = shlex.split(entry["command"])
    header = min((ROOT / "core" / "src" / other).glob("*.hpp")).name
    source = f'#if __has_include("{other}/{header}")\nvisible\n#endif\n'
    command = [compiler, *words[: words.index("-o")], "-E", "-P", "-x", "c++", "-"]
    return "visible" in subprocess.check_output(command, input=source, text=True, cwd=BUILD)


def test_every_room_is_listed():
    assert sorted(ROOMS) == sorted(path.name for path in (ROOT / "core" / "src").iterdir())


@pytest.mark.parametrize("room", ROOMS)
def test_no_room_sees_one_above_it(room):
    visible = [other for other in ROOMS[ROOMS.index(room) :] if can_include(room, other)]
    assert visible == [room]
    assert can_include(room, "base")
