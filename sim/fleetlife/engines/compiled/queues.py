"""The compiled engine's calendar and waiting lines, in arrays that the caller allocates.

The calendar is a tournament tree with a leaf for each unit's next event. Changing a leaf replays its matches up to the
root with no branch to mispredict, and a tie goes to the lower unit. A key packs the time in ticks with the kind of
event, so keys order events as `events.rank` does. Deliveries wait in a binary heap of their own.

A waiting line is a ring of units linked through a head, and a unit is in one line at most.
"""

from typing import NamedTuple

from fleetlife.engines.compiled.intrinsics import choose
from fleetlife.model.rules.clock import TICKS_PER_HOUR
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.state import DELIVERY, Key, Record

NO_KEY = 2**62
_KIND_BITS = 4
_SPARE_BITS = 10


class Match(Record):
    key: int
    winner: int


def matches_needed(entrants: int) -> int:
    return 2 << (entrants - 1).bit_length()


class Link(Record):
    before: int
    after: int


class Stocked(Record):
    """A stream's draws that have been made ahead."""

    state: Key  # in which the next of them is good
    used: int


class Counts(Record):
    deliveries: int
    free_crews: int
    bookings: int
    first_come: bool  # see first_come.py


class Queues(NamedTuple):
    counts: Counts
    calendar: list[Match]  # the root is at 1, and the second half holds the leaves
    crews: list[Match]  # see first_come.py
    deliveries: list[int]  # ticks and spare, packed
    links: list[Link]  # the units, the heads of the lines, then the tickets of bookings
    targets: list[float]  # of the failures of a burst,
    times: list[float]
    costs: list[float]
    stocked: list[Stocked]  # by stream
    exponentials: list[float]
    stop: list[int]  # set by another thread to abandon the work


@inline_rule
def key_of(time: float, kind: int) -> int:
    return (int(time * TICKS_PER_HOUR) << _KIND_BITS) + kind


@inline_rule
def time_of(key: int) -> float:
    return (key >> _KIND_BITS) / TICKS_PER_HOUR


@rule
def clear(queues: Queues, crews: int) -> None:
    queues.counts.deliveries, queues.counts.free_crews, queues.counts.bookings = 0, crews, 0
    for index in range(len(queues.calendar)):
        queues.calendar[index].key, queues.calendar[index].winner = NO_KEY, 0
    for index in range(len(queues.links)):
        queues.links[index].before, queues.links[index].after = index, index


@inline_rule
def set_key(calendar: list[Match], winner: int, key: int) -> None:
    """Put a unit's next event in the calendar, in place of its last."""
    place = (len(calendar) >> 1) + winner
    while place > 1:
        calendar[place].key, calendar[place].winner = key, winner
        rival = calendar[place ^ 1]
        beaten = rival.key - (place & 1) < key
        key, winner = choose(beaten, rival.key, key), choose(beaten, rival.winner, winner)
        place >>= 1
    calendar[1].key, calendar[1].winner = key, winner


@rule
def add_delivery(queues: Queues, time: float, spare: int) -> None:
    heap, item = queues.deliveries, (int(time * TICKS_PER_HOUR) << _SPARE_BITS) + spare
    place = queues.counts.deliveries
    queues.counts.deliveries += 1
    while place > 0 and item < heap[(place - 1) >> 1]:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = item


@inline_rule
def delivery_key(queues: Queues) -> int:
    """The key of the next delivery."""
    return ((queues.deliveries[0] >> _SPARE_BITS) << _KIND_BITS) + DELIVERY if queues.counts.deliveries else NO_KEY


@rule
def pop_delivery(queues: Queues) -> tuple[float, int]:
    """Remove the next delivery, and give its time and its spare."""
    heap, first = queues.deliveries, queues.deliveries[0]
    queues.counts.deliveries -= 1
    size, place = queues.counts.deliveries, 0
    while 2 * place + 1 < size:
        child = 2 * place + 1 + int(2 * place + 2 < size and heap[2 * place + 2] < heap[2 * place + 1])
        if heap[size] <= heap[child]:
            break
        heap[place], place = heap[child], child
    heap[place] = heap[size]
    return (first >> _SPARE_BITS) / TICKS_PER_HOUR, first & ((1 << _SPARE_BITS) - 1)


@inline_rule
def join_line(queues: Queues, line: int, who: int) -> None:
    """Join at the end or, given one who stands in a line in place of its head, just ahead of that one."""
    last = queues.links[line].before
    queues.links[who].before, queues.links[who].after = last, line
    queues.links[last].after, queues.links[line].before = who, who


@inline_rule
def leave_line(queues: Queues, who: int) -> None:
    link = queues.links[who]
    queues.links[link.before].after, queues.links[link.after].before = link.after, link.before


@inline_rule
def next_in_line(queues: Queues, line: int) -> int:
    """Take the first unit out of a line, or give -1."""
    who = queues.links[line].after
    if who == line:
        return -1
    leave_line(queues, who)
    return who
