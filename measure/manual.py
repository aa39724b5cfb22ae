"""The manual's measured blocks: where they stand, and what makes each."""
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from workshop import Workshop

ROOT = Path(__file__).resolve().parents[1]

Maker = Callable[[Workshop], str]
MAKERS: dict[str, Maker] = {}

# Markdown shows nothing for the mark. The block is what follows it, up to the next blank line.
BLOCK = re.compile(r"^(\[//\]: # \(measured: ([a-z0-9-]+)\)\n\n)((?:.+\n)+)", re.MULTILINE)


def measured(name: str) -> Callable[[Maker], Maker]:
    """Makes the function the source of the block that is marked with this name."""
    def register(maker: Maker) -> Maker:
        if name in MAKERS:
            raise ValueError(f"two functions make the block {name}")
        MAKERS[name] = maker
        return maker
    return register


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        if len(cells) != len(headings):
            raise ValueError(f"a row has {len(cells)} cells under {len(headings)} headings: {cells}")
        return "|" + "|".join(f" {cell} " if cell else " " for cell in cells) + "|\n"
    return line(headings) + "|" + "---|" * len(headings) + "\n" + "".join(map(line, rows))


def pages_by_block() -> dict[str, Path]:
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    return {found[2]: page for page in pages for found in BLOCK.finditer(page.read_text())}


def with_block(text: str, name: str, block: str) -> str:
    return BLOCK.sub(lambda found: found[1] + block.strip("\n") + "\n" if found[2] == name else found[0], text)


def cell(block: str, heading: str, *row: str) -> str:
    """From a table of the manual as it stands. `row` is its first cells; a blank cell repeats the one above."""
    text = next(found[3] for found in BLOCK.finditer(pages_by_block()[block].read_text()) if found[2] == block)
    headings, _, *rows = ([part.strip() for part in line.split("|")[1:-1]] for line in text.splitlines())
    name = [""] * len(row)
    for cells in rows:
        name = [own or above for own, above in zip(cells, name)]
        if name == list(row):
            return cells[headings.index(heading)]
    raise KeyError(f"the block {block} has no row {row}")
