"""Where a unit stands: on duty, on standby, or taking turns. A place is the share of the time that it is on duty."""

from fleetlife.scenario.case import Case
from fleetlife.scenario.standby import part_time


def takes_turns(case: Case, name: str) -> bool:
    """Units change places with those on standby only if they ever stop."""
    return case.scenario.assets[name].has_standby and case.replacing({name: None}).has_downtime(name)


def with_use_spread(case: Case, name: str, share: float) -> Case:
    """The case in which a type's units are all on duty, each with a share of the use. On standby, nothing changes."""
    if share in (0, 1):
        return case
    return case.changed("assets", case.scenario.assets | {name: part_time(case.scenario.assets[name], share)})
