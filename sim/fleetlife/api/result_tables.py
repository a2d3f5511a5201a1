"""A result's tables by name, which say how to get one that is missing."""

from typing import Any, NoReturn

from fleetlife.core.errors import suggest
from fleetlife.core.messages import notebooks as says

_MADE_BY = {
    "run": {
        "replications": "per_replication=True (--per-replication)",
        "trace": "trace=N (--trace N)",
        "yearly_without_uncertainty": "[uncertainty]",
        "health": "[assets.NAME.health]",
        "health_path": "[assets.NAME.health]",
        "differences": "[policies.A], [policies.B]",
        "consumption": "[assets.NAME.consumption]",
        "parts": "[policies.NAME.change_outs]",
        "change_outs": "[policies.NAME.change_outs]",
    },
    "life": {
        "overhaul": "overhaul=True (--overhaul)",
        "overhaul_curve": "overhaul=True (--overhaul)",
        "keep_or_replace": "[[assets.NAME.in_service]]",
        "delay": "[[assets.NAME.in_service]]",
        "lcc": "lcc=True (--lcc)",
        "cash_flow": "lcc=True (--lcc)",
    },
    "plan": {"curve": "what_if=True (--what-if)", "simulated_years": "replications=N (--replications N)"},
}


class MissingTable(KeyError):
    """Its argument is the name, as in any KeyError."""

    reason = ""

    def __str__(self) -> str:
        return self.reason


class ResultTables(dict[str, Any]):
    command = ""

    def __missing__(self, name: str) -> NoReturn:
        error = MissingTable(name)
        if option := _MADE_BY.get(self.command, {}).get(name):
            error.reason = says.TABLE_NOT_ASKED_FOR(name=name, option=option).text()
        else:
            error.reason = says.NO_SUCH_TABLE(name=str(name), hint=suggest(str(name), self)).text()
        raise error
