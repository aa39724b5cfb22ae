"""The examples for many machines give the rows of a plain run, although a worker is killed."""
import csv
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"
KINDS = ("noise", "blur", "edge-shift", "fattening")
PAIRS = 48


def output_of(*words):
    return subprocess.check_output([*map(str, words)], text=True)


def rows_in(*files):
    rows = [row for file in files for row in csv.DictReader(file.read_text().splitlines())]
    return sorted(rows, key=lambda row: row["name"])


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    """A list, with the rows of a plain run beside it."""
    folder = tmp_path_factory.mktemp("pairs")
    scene = ("--demo", "exact", "--frames", f"0:{PAIRS // len(KINDS) - 1}")
    output_of("depthlens-cli", "synth", *scene, "--position", 0, "-o", folder / "colour_%d.png")
    lines = ["name,texture,depth"]
    for kind in KINDS:
        output_of("depthlens-cli", "distort", *scene, "--kind", kind, "-o", folder / f"{kind}_depth_%d.pfm")
        lines += [f"{kind} {i},colour_{i}.png,{kind}_depth_{i}.pfm" for i in range(PAIRS // len(KINDS))]
    (folder / "list.csv").write_text("\n".join(lines))
    output_of("depthlens-cli", "batch", "--input", folder / "list.csv", "-o", folder / "plain.csv")
    plain = rows_in(folder / "plain.csv")
    assert len({row["bpr_all"] for row in plain}) > PAIRS / 2 and not any(row["error"] for row in plain)
    return folder / "list.csv", plain


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    """A cluster with its own key, ports and files, which leaves the system's alone."""
    host = socket.gethostname().partition(".")[0]
    (tmp_path / "key").write_bytes(os.urandom(128))
    (tmp_path / "key").chmod(0o600)
    (tmp_path / "slurm.conf").write_text(f"""
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={free_port()}
SlurmdPort={free_port()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={tmp_path}/munge,cred_expire=5
StateSaveLocation={tmp_path}/state
SlurmdSpoolDir={tmp_path}/spool
SlurmctldPidFile={tmp_path}/controller.pid
SlurmdPidFile={tmp_path}/node.pid
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
""")
    monkeypatch.setenv("SLURM_CONF", str(tmp_path / "slurm.conf"))
    monkeypatch.chdir(tmp_path)
    daemons = [subprocess.Popen(["munged", "--foreground", "--force", *(
        f"--{flag}={tmp_path / name}" for flag, name in (
            ("key-file", "key"), ("socket", "munge"), ("pid-file", "munge.pid"), ("seed-file", "seed")))])]
    try:
        wait_for((tmp_path / "munge").exists)
        daemons += [subprocess.Popen([daemon, "-D"]) for daemon in ("slurmctld", "slurmd")]
        wait_for(lambda: b"idle" in subprocess.run(["sinfo"], capture_output=True).stdout)
        yield
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait()


def test_slurm(pairs, slurm, tmp_path):
    listed, plain = pairs
    job = output_of("sbatch", "--parsable", EXAMPLES / "batch.sbatch", listed, tmp_path).strip()
    first = tmp_path / "shard1.csv"
    wait_for(lambda: first.exists() and rows_in(first))
    output_of("scancel", "--signal=KILL", "--batch", f"{job}_1")
    wait_for(lambda: not output_of("squeue", "--noheader"))
    assert 0 < len(rows_in(first)) < PAIRS / 8

    output_of("sbatch", "--wait", "--array=1", EXAMPLES / "batch.sbatch", listed, tmp_path)
    assert rows_in(*tmp_path.glob("shard*.csv")) == plain


def test_dask(pairs, tmp_path):
    listed, plain = pairs
    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster, Client(cluster) as client:
        victim, pid = next(iter(client.run(os.getpid).items()))
        example = subprocess.Popen(
            [sys.executable, EXAMPLES / "dask_batch.py", listed, tmp_path / "rows.csv", cluster.scheduler_address])
        wait_for(lambda: len(client.has_what()[victim]) >= 3)
        assert client.processing()[victim]
        os.kill(pid, signal.SIGKILL)
        assert example.wait(600) == 0
        assert victim not in client.scheduler_info()["workers"]

    rows = rows_in(tmp_path / "rows.csv")
    assert [row["name"] for row in rows] == [row["name"] for row in plain]
    for key in ("bpr_all", "wrong_share", "faults"):
        # The command line writes nine digits.
        assert [row[key] and f"{float(row[key]):.9g}" for row in rows] == [row[key] for row in plain], key
