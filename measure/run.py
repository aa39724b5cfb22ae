#!/usr/bin/python3
"""Measures the manual's figures again, and writes them into its pages. docs/testing.md describes the data's folder."""
import argparse
import fnmatch
import importlib
import sys
import tempfile
import time
from pathlib import Path

from manual import MAKERS, ROOT, pages_by_block, with_block
from workshop import Workshop


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="without it, the blocks are only listed")
    parser.add_argument("blocks", nargs="*", default=["*"], help="names or patterns; by default all")
    parser.add_argument("--programs", type=Path, default=ROOT / "build/release/bin")
    parser.add_argument("--scratch", type=Path, help="keeps the commands' results, so that a run can be resumed")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    for module in sorted((ROOT / "measure/pages").glob("*.py")):
        importlib.import_module(f"pages.{module.stem}")
    pages = pages_by_block()
    if strays := sorted(pages.keys() ^ MAKERS.keys()):
        print(f"These blocks lack a mark in the manual or a function: {', '.join(strays)}", file=sys.stderr)
        return 1
    names = [name for name in pages if any(fnmatch.fnmatch(name, pattern) for pattern in arguments.blocks)]
    names.sort(key=lambda name: name.startswith("summary-"))  # these quote the others
    if not names:
        print("No block has such a name.", file=sys.stderr)
        return 2
    if not arguments.data:
        print("\n".join(f"{name}: {pages[name].relative_to(ROOT)}" for name in names))
        return 0

    with tempfile.TemporaryDirectory() as passing:
        scratch = (arguments.scratch or Path(passing)).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        workshop = Workshop(arguments.data.resolve(), arguments.programs, scratch)
        for name in names:
            start = time.monotonic()
            block = MAKERS[name](workshop)
            before = pages[name].read_text()
            after = with_block(before, name, block)
            pages[name].write_text(after)
            outcome = "the same" if after == before else "changed"
            print(f"{name}: {outcome} ({time.monotonic() - start:.0f} s)", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
