"""Runs the commands of the guides and of the module's page, and checks the output that they quote."""
import contextlib
import io
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGES = [*sorted((DOCS / "guides").glob("*.md")), DOCS / "python.md"]
NUMBER = r"\d+(?:\.\d+)?"


def run_shell(script):
    """The window saves its picture and quits. Variables last from one block to the next, as in a terminal."""
    window = shlex.quote(os.environ["PROGRAM_FOLDER"] + "/depthlens")
    prelude = f"""depthlens() {{ {window} --size 1440,810 --wait-for-plots --screenshot window.png "$@"; }}
        depthlens-cli() {{ {window}-cli "$@"; }}
        touch .variables; source .variables\n"""
    names = " ".join(re.findall(r"^(\w+)=", script, re.MULTILINE))
    keep = f"declare -p {names} >>.variables" if names else ""
    done = subprocess.run(["bash", "-euc", prelude + script + keep], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == 0, script + done.stdout
    return done.stdout


def run_python(script, names):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(script, names)
    return output.getvalue()


def says(line, quoted):
    """A number may be a little off, as processors round differently."""
    ours, theirs = ([float(number) for number in re.findall(NUMBER, text)] for text in (line, quoted))
    return re.sub(NUMBER, "", line.strip()) == re.sub(NUMBER, "", quoted) and ours == pytest.approx(theirs, rel=0.1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_does_what_it_says(page, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path_factory.mktemp(page.stem))  # docs/images/retake.sh takes the pictures from there.
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    assert len(blocks) >= 3
    names, output = {}, ""
    for language, text in blocks:
        if language == "text":
            lines = iter(output.splitlines())
            for quoted in text.splitlines():
                assert any(says(line, quoted) for line in lines), f"{quoted}\nis not in\n{output}"
        else:
            output = run_shell(text) if language == "sh" else run_python(text, names)
    assert Path("window.png").exists() or Path(f"{page.stem}.png").exists()


def test_the_examples_are_shown_as_they_are():
    examples = [file for file in (DOCS / "examples").iterdir() if file.is_file()]
    assert examples and all(file.read_text() in (DOCS / "batches.md").read_text() for file in examples)
