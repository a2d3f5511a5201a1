"""One rule for ties and level curves, whichever way a minimum is asked for."""

import numpy as np
import pytest

from fleetlife.economics.minimum import first_minimum, minimum_of, search


@pytest.mark.parametrize(
    ("eac", "years", "near"),
    [
        ([120, 100, 100.9, 101.1], 2, [2, 3]),
        ([120, 100, 100 - 1e-12, 110], 2, [2, 3]),
        ([120, 100, 110, 90, 95], 4, [4]),
        ([120, 100, 110, 100], 2, [2, 4]),
        ([120, 110, 100], 3, [3]),
        ([120, 100, 100, 100 + 1e-10], 4, [2, 3, 4]),
        ([-50, -100, -99.5, -98], 2, [2, 3]),
        ([7], 1, [1]),
    ],
)
def test_a_table_and_a_curve_have_the_same_economic_life(eac, years, near):
    eac, ages = np.array(eac, float), list(range(1, len(eac) + 1))
    life = minimum_of(ages, eac)
    assert life == {"years": years, "eac": eac[years - 1], "at_limit": years == len(eac), "within_1_percent": near}
    assert search(lambda _: eac, np.array(ages, float), real=False, mortal=True).best.age == years


def test_each_row_has_its_own_first_minimum():
    assert list(first_minimum(np.array([[3, 1, 1 - 1e-14], [1, 2, 3], [3, 2, 1]]))) == [1, 0, 2]
