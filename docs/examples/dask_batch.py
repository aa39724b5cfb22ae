"""dask_batch.py LIST RESULTS [SCHEDULER]: gives the verdict on each pair of a list, on a Dask cluster."""
import csv
import sys
from pathlib import Path

from distributed import Client

import depthlens


def row_for(pair: dict[str, str], folder: Path) -> dict[str, object]:
    try:
        frames = depthlens.open(texture=folder / pair["texture"], depth=folder / pair["depth"])
        verdict = depthlens.diagnose(frames, arrays=False)
        return {"name": pair["name"], "bpr_all": depthlens.bpr(frames, arrays=False).bpr_all,
                "wrong_share": "" if verdict.cannot_tell else verdict.wrong_share, "faults": verdict.faults}
    except depthlens.Error as error:
        return {"name": pair["name"], "error": str(error)}


if __name__ == "__main__":
    pairs = Path(sys.argv[1]).resolve()
    # Without a scheduler's address, the cluster is this machine.
    with Client(*sys.argv[3:]) as client, pairs.open(newline="", encoding="utf-8-sig") as lines:
        rows = client.gather(client.map(row_for, list(csv.DictReader(lines)), folder=pairs.parent))
    with open(sys.argv[2], "w", newline="", encoding="utf-8") as results:
        table = csv.DictWriter(results, ["name", "bpr_all", "wrong_share", "faults", "error"])
        table.writeheader()
        table.writerows(rows)
