"""What a measurement works with: the data, the programs and a scratch folder."""
import hashlib
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Word = str | int | float | Path
Answer = dict[str, Any]

CLASSIC_SCENES = ("tsukuba", "venus", "teddy", "cones")


@dataclass(frozen=True)
class Scene:
    """A folder with a scene.json."""
    folder: Path

    def __truediv__(self, name: str) -> Path:
        return self.folder / name

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def facts(self) -> Answer:
        facts: Answer = json.loads((self.folder / "scene.json").read_text())
        return facts

    @property
    def encoding(self) -> list[Word]:
        """The flags that say what its maps' numbers mean."""
        return ["--depth-kind", self.facts.get("kind", "disparity"), "--depth-scale", self.facts["scale"]]

    @property
    def estimates(self) -> list[Path]:
        return sorted((self.folder / "estimates").glob("*.png"))


@dataclass(frozen=True)
class Workshop:
    data: Path
    programs: Path
    scratch: Path

    def scenes(self, group: str, *names: str) -> list[Scene]:
        """The named scenes of a folder of the data, or else all of them."""
        folders = [self.data / group / name for name in names] or sorted((self.data / group).iterdir())
        return [Scene(folder) for folder in folders]

    def file(self, *parts: Word) -> Path:
        """A path in the scratch folder, named by its parts; the last one has the ending."""
        return self.scratch / "-".join(part.stem if isinstance(part, Path) else str(part) for part in parts)

    def output_of(self, program: str, *words: Word) -> str:
        """A command's output is kept in the scratch folder, so it runs only once. Give each file a name of its own."""
        command = [str(self.programs / program), *map(str, words)]
        kept = self.scratch / (hashlib.sha256("\0".join([program, *command[1:]]).encode()).hexdigest() + ".out")
        if not kept.exists():
            done = subprocess.run(command, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(f"{' '.join(command)}\n{done.stderr.strip()}")
            kept.write_text(done.stdout)
        return kept.read_text()

    def cli(self, *words: Word) -> Answer:
        answer: Answer = json.loads(self.output_of("depthlens-cli", *words, "--json"))
        return answer
