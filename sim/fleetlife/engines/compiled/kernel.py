"""The compiled engine: the rules and the event loop handed to Numba, once for all scenarios."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from fleetlife.core.errors import JitDisabledError
from fleetlife.core.messages import engines as says
from fleetlife.core.messages import sampling
from fleetlife.core.notices import Notice
from fleetlife.engines.compiled import loop
from fleetlife.engines.compiled.bursts import ROOM
from fleetlife.engines.compiled.by_address import by_reference
from fleetlife.engines.compiled.cache import CheckedCache, cache_folders
from fleetlife.engines.compiled.fingerprint import fingerprint
from fleetlife.engines.compiled.lanes import LANES
from fleetlife.engines.compiled.lines import links_needed
from fleetlife.engines.compiled.linking import OPTIONS, KernelCompiler, declare_rules
from fleetlife.engines.compiled.queues import Counts, Link, Match, Queues, Stocked, matches_needed
from fleetlife.engines.compiled.sums import Sums, take_row
from fleetlife.engines.tally import Keep, Tally
from fleetlife.model import state as s
from fleetlife.model.flatten import FlatCase

if numba.config.DISABLE_JIT:
    raise JitDisabledError

declare_rules()


@numba.njit(inline="always")
def _row(array: Any, replication: int) -> Any:
    return array[min(replication, len(array) - 1)]


@numba.njit(nogil=True, pipeline_class=KernelCompiler, **OPTIONS)
def _kernel(flat: Any, state: Any, lines: Any, seed: int, first: int, count: int, row: Any, sums: Sums) -> None:
    counts, calendar, crews, deliveries, links, targets, times, costs, stocked, exponentials, stop = lines
    queues = by_reference(
        Queues(counts[0], calendar, crews, deliveries, links, targets, times, costs, stocked, exponentials, stop)
    )
    units, clocks, ladders, groups, stocks, streams = state
    tally = by_reference(sums)
    for i in range(count):
        sim = by_reference(
            s.Sim(
                _row(flat.setup, i)[0],
                _row(flat.assets, i),
                _row(flat.lines, i),
                _row(flat.supplies, i),
                _row(flat.modes, i),
                _row(flat.modifiers, i),
                _row(flat.dists, i),
                _row(flat.spares, i),
                _row(flat.origins, i),
                _row(flat.numbers, i),
                units,
                clocks,
                ladders,
                groups,
                stocks,
                streams,
                row,
            )
        )
        loop.replicate(sim, queues, seed, first + i)
        take_row(sim, tally, i)
        if stop[0]:
            break


_cache = CheckedCache(fingerprint(), cache_folders())
_cache.serve(_kernel)


def tally(flat: FlatCase, seed: int, first: int, count: int, keep: Keep, stop: NDArray[np.uint8] | None) -> Tally:
    """The tally of `count` replications from number `first` on. Setting `stop[0]` abandons them."""
    sizes, streams = flat.state_sizes()
    state = (*(np.zeros(size, s.dtype_of(kind)) for kind, size in sizes.items()), np.zeros(streams, np.uint64))
    units, spares = sizes[s.Unit], flat.arrays.spares
    run_on, crews = bool(flat.arrays.setup["run_on"].any()), flat.arrays.setup["crews"]
    # An order is open only while parts are short of the reorder point, or awaited by a unit or its booking.
    deliveries = int(np.sum(2 * units + 2 + np.maximum(spares["reorder_point"], spares["stock"]).max(axis=0)))
    lines = (
        np.zeros(1, s.dtype_of(Counts)),
        np.zeros(matches_needed(units), s.dtype_of(Match)),
        np.zeros(matches_needed(int(crews.max(where=crews < units, initial=1))), s.dtype_of(Match)),
        np.empty(deliveries, np.int64),
        np.zeros(links_needed(units, sizes[s.Group], sizes[s.Stock], run_on=run_on), s.dtype_of(Link)),
        *np.zeros((3, ROOM)),
        np.zeros(streams, s.dtype_of(Stocked)),
        np.empty(streams * LANES),
        np.zeros(1, np.uint8) if stop is None else stop,
    )
    width = flat.layout.width
    columns, head = np.zeros((count, len(keep.columns))), np.zeros((min(max(keep.rows - first, 0), count), width))
    origin, deviations, squares = np.zeros((3, width))
    sums = Sums(origin, deviations, squares, np.array(keep.columns, np.int64), columns.ravel(), head.ravel())
    _kernel(flat.arrays, state, lines, np.uint64(seed), first, count, np.zeros(width), sums)
    return Tally.of_sums(origin, deviations, squares, columns, head)


def simulate(
    flat: FlatCase, seed: int, first: int, count: int, stop: NDArray[np.uint8] | None = None
) -> NDArray[np.float64]:
    """The rows of `count` replications from number `first` on."""
    return tally(flat, seed, first, count, Keep((), rows=first + count), stop).first_rows()


def prepare(flat: FlatCase, tell: Callable[[Notice], None]) -> None:
    """Load the engine from its cache, or else say so and compile it."""
    _cache.on_miss = lambda: tell(sampling.COMPILING())
    simulate(flat, 0, 0, 0)
    if error := _cache.write_error:
        tell(says.ENGINE_NOT_KEPT(folders=_cache.folders, reason=error.strerror or error))
