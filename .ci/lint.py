#!/usr/bin/env python3
"""Runs clang-format and clang-tidy on all C++ code, or on the given files. Needs a finished release build.

A file that passed clang-tidy is not checked again until it, a header that it includes, or the settings change.
"""
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build" / "release"
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "depthlens-lint"


@functools.cache
def included_by(file: Path) -> frozenset[Path]:
    """The file and the project's headers that it includes, at any depth."""
    headers = [ROOT / name for name in re.findall(r'^#include "(.+\.h)"', file.read_text(), re.MULTILINE)]
    return frozenset({file}).union(*(included_by(header) for header in headers if header.exists()))


def compiler_flags() -> dict[Path, list[str]]:
    """Each file's flags, without GCC's precompiled headers, which clang cannot read.

    Files that are compiled together are linted alone, so each must include what it needs.
    """
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])[1:]
        dropped = {i + offset for i, word in enumerate(words) if word in ("-include", "-o", "-c") for offset in (0, 1)}
        file = Path(entry["file"])
        members = re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE) if file.suffix == ".cxx" else [file]
        for member in members:
            flags[Path(member)] = [word for i, word in enumerate(words) if i not in dropped]
    return flags


def tidy(file: Path, flags: list[str], settings: bytes) -> bool:
    key = hashlib.sha256(settings + " ".join(flags).replace(str(ROOT), "").encode())
    for part in sorted(included_by(file)):
        key.update(part.read_bytes())
    stamp = PASSED / key.hexdigest()
    if stamp.exists():
        return True
    result = subprocess.run(["clang-tidy", "--quiet", file, "--", *flags], cwd=BUILD, capture_output=True, text=True)
    if result.returncode:
        print(result.stdout or result.stderr, flush=True)
    else:
        stamp.touch()
    return result.returncode == 0


def main() -> int:
    everything = [file for folder in ("app", "core", "tests", "ui") for file in (ROOT / folder).rglob("*")]
    named = [Path(name).resolve() for name in sys.argv[1:]]
    files = sorted(file for file in named or everything if file.suffix in (".cpp", ".h"))
    formatted = subprocess.run(["clang-format", "--dry-run", "--Werror", *files]).returncode == 0

    PASSED.mkdir(parents=True, exist_ok=True)
    flags = compiler_flags()
    version = subprocess.check_output(["clang-tidy", "--version"]).splitlines()[0]
    settings = (ROOT / ".clang-tidy").read_bytes() + version
    sources = [file for file in files if file.suffix == ".cpp"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(lambda file: tidy(file, flags[file], settings), sources)).count(False)
    print(f"clang-format {'passed' if formatted else 'failed'}; "
          f"clang-tidy failed on {failures} of {len(sources)} files")
    return 0 if formatted and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
