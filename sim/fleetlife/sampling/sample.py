"""The replications of one batch, read by name."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array, Keep, Tally
from fleetlife.model.layout import Layout
from fleetlife.results.common import Estimate


@dataclass(frozen=True)
class Sample:
    batch: Batch
    keep: Keep
    tally: Tally

    @property
    def layout(self) -> Layout:
        return self.batch.layout

    @property
    def count(self) -> int:
        return self.tally.count

    @property
    def rows(self) -> Array:
        """The first replications, whole."""
        return self.tally.first_rows()

    @property
    def lcc(self) -> Array:
        return self.values(self.layout.total("lcc"))

    def values(self, column: int) -> Array:
        """A kept column, for every replication."""
        return np.ascontiguousarray(self.tally.all_columns()[:, self.keep.columns.index(column)])

    def mean(self, columns: int | slice) -> Any:
        return self.tally.mean[columns]

    def stderr(self, columns: int | slice) -> Any:
        """The standard error of the mean, which one replication cannot tell."""
        return np.sqrt(self.tally.squares[columns] / self.count / (self.count - 1 or np.nan))

    def estimate(self, column: int | str) -> Estimate:
        """The mean and standard error of a column, or of a total by its name."""
        column = self.layout.total(column) if isinstance(column, str) else column
        return {"mean": self.mean(column), "stderr": self.stderr(column)}
