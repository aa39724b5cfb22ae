"""pip's way into the CMake build (PEP 517). CMAKE_ARGS holds any further arguments for CMake.

The usual backends would have to be downloaded, and Debian 12 packages none that drives CMake from pyproject.toml alone.
The wheel holds the module and the command line, and the window where Qt and VTK are installed. It uses the system's
libraries, so it is for machines like the one that built it.
"""
import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "pip"
VERSION = re.findall(r"project\(DepthLens VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
STEM = f"depthlens-{VERSION}"
SOURCES = "CMakeLists.txt LICENSE README.md pyproject.toml app cmake core docs packaging resources ui".split()
METADATA = f"""Metadata-Version: 2.1
Name: depthlens
Version: {VERSION}
Summary: Says whether a depth map is wrong, where and why, and mends it
License: MIT; the window, where it is included, is passed on under the GPL, version 3
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""


def _configure() -> bool:
    """Whether the window can be built too."""
    command = ["cmake", "--fresh", "-S", str(ROOT), "-B", str(BUILD), "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
               "-DDEPTHLENS_TESTS=OFF", "-DDEPTHLENS_PYTHON=ON", "-DDEPTHLENS_PYTHON_FOLDER=.",
               f"-DPython_EXECUTABLE={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    for attempt in (command, [*command, "-DDEPTHLENS_WINDOW=OFF"]):
        if shutil.which("cmake") and subprocess.run(attempt).returncode == 0:
            return "DEPTHLENS_WINDOW:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
    packages = subprocess.check_output(["bash", "-c", 'source "$0"; packages_in engine python',
                                        str(ROOT / "packaging" / "setup.sh")], text=True)
    raise SystemExit(f"DepthLens cannot be built here. On Debian 12, run: apt-get install {' '.join(packages.split())}")


def _stage(wheel: Path, prefix: Path) -> None:
    """Builds, and lays the files out as the wheel has them."""
    components = ["python", "cli", "licences"] + (["window"] if _configure() else [])
    subprocess.run(["cmake", "--build", BUILD, "--target", "python_module", "man_pages"], check=True)
    for component in components:
        subprocess.run(["cmake", "--install", BUILD, "--strip", "--prefix", prefix, "--component", component],
                       check=True)
    (wheel / f"{STEM}.data").mkdir(parents=True)
    (prefix / "depthlens").rename(wheel / "depthlens")
    (prefix / "bin").rename(wheel / f"{STEM}.data" / "scripts")
    (prefix / "share" / "doc" / "depthlens").rename(wheel / f"{STEM}.dist-info")


def _record_of(file: Path, wheel: Path) -> str:
    content = file.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{file.relative_to(wheel)},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as scratch:
        wheel = Path(scratch, "wheel")
        _stage(wheel, Path(scratch, "prefix"))
        facts = wheel / f"{STEM}.dist-info"
        (facts / "METADATA").write_text(METADATA)
        (facts / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: depthlens\nRoot-Is-Purelib: false\nTag: {tag}\n")
        files = sorted(file for file in wheel.rglob("*") if file.is_file())
        (facts / "RECORD").write_text("".join(_record_of(file, wheel) for file in files) + f"{facts.name}/RECORD,,\n")
        with zipfile.ZipFile(Path(wheel_directory, f"{STEM}-{tag}.whl"), "w", zipfile.ZIP_DEFLATED) as archive:
            for file in [*files, facts / "RECORD"]:
                archive.write(file, file.relative_to(wheel))
    return f"{STEM}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(Path(sdist_directory, f"{STEM}.tar.gz"), "w:gz") as tar:
        Path(scratch, "PKG-INFO").write_text(METADATA)
        tar.add(Path(scratch, "PKG-INFO"), f"{STEM}/PKG-INFO")
        for name in SOURCES:
            tar.add(ROOT / name, f"{STEM}/{name}")
    return f"{STEM}.tar.gz"
