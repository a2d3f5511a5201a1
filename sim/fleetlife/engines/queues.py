"""The compiled engine's calendar and waiting lines, in arrays that the caller allocates.

The calendar is a binary heap of (time, rank). Each unit has at most one entry, which can be moved; deliveries come
and go. A waiting line is a ring of units linked through a head of its own, and a unit is in one line at most.
"""

from typing import NamedTuple

from fleetlife.model.rule import inline_rule, rule
from fleetlife.model.state import Record


class Entry(Record):
    time: float
    rank: int
    who: int  # a unit, or the number of units plus a spare


class Link(Record):
    before: int
    after: int
    position: int  # in the calendar, or -1


class Counts(Record):
    entries: int
    free_crews: int


class Queues(NamedTuple):
    counts: Counts
    calendar: list[Entry]
    links: list[Link]  # the units, then one for each spare's deliveries, then the heads of the lines


@inline_rule
def _earlier(time: float, rank: int, entry: Entry) -> bool:
    return (time < entry.time) | ((time == entry.time) & (rank < entry.rank))


@inline_rule
def _write(queues: Queues, position: int, time: float, rank: int, who: int) -> None:
    entry = queues.calendar[position]
    entry.time, entry.rank, entry.who = time, rank, who
    queues.links[who].position = position


@rule
def _settle(queues: Queues, position: int, time: float, rank: int, who: int) -> None:
    """Put an entry where it belongs, starting from a vacant position."""
    calendar, size = queues.calendar, queues.counts.entries
    while 2 * position + 1 < size:
        child = 2 * position + 1
        if child + 1 < size:
            child += _earlier(calendar[child + 1].time, calendar[child + 1].rank, calendar[child])
        if _earlier(time, rank, calendar[child]):
            break
        _write(queues, position, calendar[child].time, calendar[child].rank, calendar[child].who)
        position = child
    while position > 0:
        parent = calendar[(position - 1) >> 1]
        if not _earlier(time, rank, parent):
            break
        _write(queues, position, parent.time, parent.rank, parent.who)
        position = (position - 1) >> 1
    _write(queues, position, time, rank, who)


@inline_rule
def add_entry(queues: Queues, who: int, time: float, rank: int) -> None:
    queues.counts.entries += 1
    _settle(queues, queues.counts.entries - 1, time, rank, who)


@inline_rule
def move_entry(queues: Queues, who: int, time: float, rank: int) -> None:
    """Give a unit its one entry in the calendar."""
    position = queues.links[who].position
    if position < 0:
        add_entry(queues, who, time, rank)
    else:
        _settle(queues, position, time, rank, who)


@inline_rule
def drop_entry(queues: Queues, position: int) -> None:
    queues.links[queues.calendar[position].who].position = -1
    queues.counts.entries -= 1
    if position < queues.counts.entries:
        last = queues.calendar[queues.counts.entries]
        _settle(queues, position, last.time, last.rank, last.who)


@rule
def clear(queues: Queues, crews: int) -> None:
    queues.counts.entries, queues.counts.free_crews = 0, crews
    for index in range(len(queues.links)):
        link = queues.links[index]
        link.before, link.after, link.position = index, index, -1


@inline_rule
def join_line(queues: Queues, line: int, who: int) -> None:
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
