"""The one currency that the costs, the register and the sales must share."""

import re

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.resale.market import Market
from fleetlife.tables.register import Register

_WRITTEN_AS_DOLLAR = re.compile(r".*\$.*|USD|AUD|CAD|NZD|MXN|COP|CLP|ARS|UYU|DOP|BRL|PESOS?|DOLLARS?|D[OÓ]LARES")


def one_currency(
    source: str, of_costs: str, register: Register | None, market: Market | None, given: str | None
) -> tuple[str, list[Notice]]:
    """The label for money, and a warning if the files have different ones."""
    found = [(source, of_costs)]
    if register:
        found.append((register.table.source, register.currency))
    if market and market.summary["currency"] != given:
        found.append((market.summary["source"], market.summary["currency"]))
    labels, warnings = [label for _, label in found if label], []
    codes = {label.upper().replace("€", "EUR").replace("£", "GBP") for label in labels}
    if any(_WRITTEN_AS_DOLLAR.fullmatch(code) for code in codes - {"$"}):
        codes.discard("$")
    if len(codes) > 1:
        warnings.append(fleets.CURRENCIES_DIFFER(files=[f"{source}: {label}" for source, label in found if label]))
    return given or next(iter(labels), ""), warnings
