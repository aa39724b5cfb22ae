"""docs/methods/verified.md"""
from statistics import mean

from manual import measured, table
from trainer_tables import Row, Table, tables_of_estimates, tables_of_truths
from workshop import Workshop

# The trainer's name for each kind of map, and the manual's.
TRUE = "exact, true"
SENSORS = "sensor, estimates"
ESTIMATES = {
    "matcher, estimates": "OpenCV's matchers",
    "stereo_net, estimates": "A stereo network (HITNet)",
    SENSORS: "Real sensors",
}
GENERATED = {
    "exact, sensed": "Generated: structured light",
    "exact, time of flight": "Generated: time of flight",
    "exact, network": "Generated: a network",
    "exact, coded": "Generated: block coding",
    "exact, displaced": "Generated: shifted, grown or shrunk",
}
# A fault's severity is drawn at random, so one draw for each of four maps would say little.
SEEDS = range(1, 5)
DETECTION = ("Average precision", "Precision", "Recall")
SHARES = ("Wrong %", "After auto", "After the median")


def row_of(scores: Table, maps: str, views: int = 1) -> Row:
    return next(row for row in scores if (row["Maps"], row["Views"]) == (maps, str(views)))


def percent_fewer_wrong(workshop: Workshop, maps: str, views: int = 1) -> float:
    """For a key of ESTIMATES. What `auto` spoils is set against what it mends."""
    row = row_of(tables_of_estimates(workshop)[0], maps, views)
    return 100 * (1 - float(row["After auto"]) / float(row["Wrong %"]))


def percent_spoiled(workshop: Workshop) -> float:
    return float(row_of(tables_of_truths(workshop)[0], TRUE)["After auto"])


def mean_cells(name: str, rows: Table) -> list[str]:
    def cell(heading: str, decimals: int) -> str:
        return f"{mean(float(row[heading]) for row in rows):.{decimals}f}"

    return [name, str(sum(int(row["Count"]) for row in rows)), rows[0]["Views"],
            *(cell(heading, 2) for heading in DETECTION), *(cell(heading, 1) for heading in SHARES)]


@measured("verified-scores")
def score_table(workshop: Workshop) -> str:
    draws = [tables_of_truths(workshop, seed)[0] for seed in SEEDS]
    true, estimates = row_of(draws[0], TRUE), tables_of_estimates(workshop)[0]
    return table(["Maps", "Count", "Views", *DETECTION, "Wrong %", "After `auto`", "After the median"], [
        ["True", true["Count"], true["Views"], *("" for _ in DETECTION), *(true[heading] for heading in SHARES)],
        *(mean_cells(name, [row]) for maps, name in ESTIMATES.items() for row in estimates if row["Maps"] == maps),
        *(mean_cells(name, [row_of(draw, maps) for draw in draws]) for maps, name in GENERATED.items())])


@measured("verified-confidence")
def confidence_table(workshop: Workshop) -> str:
    _, rows = tables_of_estimates(workshop)
    label, *tenths, gap = rows[0]
    return table([label, *tenths, "Mean gap"],
                 ([row[label].removeprefix("Share wrong, ").capitalize(), *(row[key] for key in (*tenths, gap))]
                  for row in rows))
