"""Runs the formatters, linters and the Python type checker. Exits 1 if any of them objects."""

import argparse
import json
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The headers of AVX take clang-tidy longer than most plugins do. Between them, these targets
# include every file that branches on the instruction set.
NATIVE_TARGETS = ("folia_core.cpp", "folia_conformal.cpp", "polytrope.cpp")


def project_files(*patterns: str) -> list[str]:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *patterns]
    names = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    return [name for name in names if (ROOT / name).exists()]


def compiler_flags(command: str, native: bool) -> list[str]:
    words = shlex.split(command)[1:]
    dropped = {"-Werror"} if native else {"-Werror", "-march=native"}
    return [word for word in words[: words.index("-o")] if word not in dropped]


def tidy_commands(build: Path) -> list[list[str]]:
    """One command for each target's sources, joined: nearly all the time goes on shared headers."""
    targets: dict[str, list[dict[str, str]]] = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if target := re.search(r"CMakeFiles/([^/]+)\.dir/", entry["command"]):
            language = ".c" if entry["file"].endswith(".c") else ".cpp"
            in_core = Path(entry["command"].split(" -o ")[1]).parts[0] == "core"
            targets[("folia_core" if in_core else target[1]) + language].append(entry)

    folder = build / "lint"
    folder.mkdir(exist_ok=True)
    commands = []
    for name, entries in sorted(targets.items(), key=lambda item: -len(item[1])):
        joined = folder / name
        joined.write_text("".join(f'#include "{entry["file"]}"\n' for entry in entries))
        options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
        # The core's rooms are checked together, and each brings include folders of its own.
        each = [compiler_flags(entry["command"], name in NATIVE_TARGETS) for entry in entries]
        flags = [flag for own in (each if name == "folia_core.cpp" else each[:1]) for flag in own]
        commands.append(["clang-tidy", *options, str(joined), "--", *flags])
    return commands


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(f"$ {shlex.join(command[:4])} ...\n{result.stdout}{result.stderr}", flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--only", default="", help="a pattern for the commands to run")
    arguments = parser.parse_args()

    python = [sys.executable, "-m"]
    commands = [
        ["clang-format", "--dry-run", "--Werror", *project_files("*.cpp", "*.hpp", "*.c", "*.h")],
        [*python, "ruff", "format", "--check", *project_files("*.py")],
        [*python, "ruff", "check", *project_files("*.py")],
        [*python, "mypy", *project_files("*.py", ":!tests")],
        *tidy_commands(arguments.build.resolve()),
    ]
    commands = [words for words in commands if re.search(arguments.only, " ".join(words[:4]))]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = list(pool.map(passes, commands)).count(False)
    print(f"lint: {failures} of {len(commands)} checks failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
