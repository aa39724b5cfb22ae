"""Spearman's correlation."""
from collections.abc import Sequence

import numpy as np


def mean_ranks(values: Sequence[float]) -> list[float]:
    return [sum((other < value) + (other == value) / 2 for other in values) for value in values]


def rank_correlation(first: Sequence[float], second: Sequence[float]) -> float:
    return float(np.corrcoef(mean_ranks(first), mean_ranks(second))[0, 1])
