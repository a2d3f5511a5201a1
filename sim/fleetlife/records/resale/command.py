"""`fit --kind sales`: prices alone."""

from typing import Any

from fleetlife.core.messages import sales as says
from fleetlife.records.reading.options import LogOptions
from fleetlife.records.resale.market import fit_sales
from fleetlife.results.findings import Findings
from fleetlife.results.resale import SalesSummary


def sales_alone(
    source: Any, reading: LogOptions, others: dict[str, Any], *, confidence: float, **money: Any
) -> Findings[SalesSummary]:
    """`others` holds the options of `fit` that are for logs, by keyword. `money` holds those of `fit_sales`."""
    reading.refuse_those_of_logs(others, says.NOT_FOR_SALES)
    market = fit_sales(source, reading.table, confidence=confidence, **money)
    summary: SalesSummary = {
        "source": market.summary["source"],
        "confidence": confidence,
        "reading": {"kind": "sales"},
        "resale": market.summary,
        "options": reading.to_dict() | {name: value for name, value in money.items() if value is not None},
    }
    return Findings.of("fit", summary, market.tables, market.warnings)
