"""What a verdict says of the data behind a scenario, and of the result's warnings."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from fleetlife.core.messages import cautions, fit, registers, source
from fleetlife.core.notices import Notice
from fleetlife.report.document import FIRST_PAGE_CAVEATS, Caveat, Document
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings

_BEYOND = (source.PAST_THE_DATA, source.BEFORE_THE_DATA, source.BEYOND_THE_SALES)
_LESSER = (
    cautions.INPUT_TRUNCATED,
    source.FROM_THE_FIT,
    source.FROM_THE_FIT_OF,
    registers.UNUSED_COLUMNS,
    registers.COUNTED_TO_TODAY,
    registers.YEAR_ALONE,
)


def _without_ages(findings: Findings[Any]) -> list[str]:
    """The asset types that were fitted to units of unknown ages."""
    said = [notice.values for notice in findings.notices if notice.is_a(source.FROM_THE_FIT_OF)]
    return list(dict.fromkeys(each["asset"] for each in said if each["caveat"].is_a(fit.DRAFT_WITHOUT_AGES)))


def heeding_unknown_ages(document: Document, findings: Findings[Any], say: Language) -> Document:
    """A report that opens by saying that no age can be trusted, where the fit knew no ages.

    If that is so of every type, the decision and its saving are withheld: they would follow from the lack of data.
    No table or figure lists the units.
    """
    names, page = _without_ages(findings), document.first_page
    if not names or page is None:
        return document
    remedy = say(
        "To get one, give the day on which each unit was bought or entered service, in a register or a column of the "
        "log, and fit again.",
        "Para obtenerla, dé la fecha de compra o de puesta en servicio de cada unidad, en un registro de equipos o en "
        "una columna del historial, y repita el ajuste.",
    )
    if set(names) != set(findings.summary["scenario"]["assets"]):
        who = say.listed([say(f'"{name}"', f"«{name}»") for name in names])
        lead = say(
            f"No replacement age can be trusted for {who}: the records do not give those units' ages.",
            f"Ninguna edad de reemplazo es fiable para {who}: los registros no dan la edad de esas unidades.",
        )
        rest = say("What follows holds only for the other types.", "Lo que sigue solo vale para los demás tipos.")
        return replace(document, first_page=replace(page, decision=[lead, f"{remedy} {rest}", *page.decision]))
    lead = say(
        "No replacement age can be trusted: the records do not give the units' ages.",
        "Ninguna edad de reemplazo es fiable: los registros no dan la edad de las unidades.",
    )
    rest = say(
        "The result's figures rest on assumed ages, and are no advice to keep or to replace a unit.",
        "Las cifras del resultado parten de edades supuestas, y no aconsejan conservar ni reemplazar ninguna unidad.",
    )
    charts = document.charts()
    page = replace(page, decision=[lead, remedy, rest], saving="", remarks=[], caveats=[], table=None, figure=None)
    if findings.summary["command"] == "life":  # whose range and hints are those of the age
        page, document = replace(page, cost_range=""), replace(document, hints=[])
    return replace(document, first_page=page, what_if=None, headline=[], body=[], appendix=[], other_figures=charts)


def beyond_the_data(findings: Findings[Any]) -> list[Notice]:
    """The first answer that lies beyond the data, for each of the first types. The warnings have them all."""
    firsts: dict[str, Notice] = {}
    for notice in findings.notices:
        if notice.is_a(*_BEYOND):
            firsts.setdefault(notice.values["asset"], notice)
    return list(firsts.values())[:FIRST_PAGE_CAVEATS]


def with_warnings(caveats: Iterable[Caveat], findings: Findings[Any]) -> list[Caveat]:
    """A report's caveats, with the first other warning in second place: the input may not say what was meant.

    A lesser doubt, such as one left by a fit or by the reading of a register, comes only where there is room.
    """
    found = [caveat for caveat in caveats if caveat]
    others = [n for n in findings.notices if n.message.weight == "warning" and n not in found and not n.is_a(*_BEYOND)]
    if grave := [notice for notice in others if not notice.is_a(*_LESSER)]:
        found.insert(1, grave[0])
    room = max(FIRST_PAGE_CAVEATS - len(found), 0)
    return found + [notice for notice in others if notice not in found][:room]


def fitted_to(findings: Findings[Any], say: Language) -> list[str]:
    """The files that a scenario was fitted to."""
    files = ((findings.summary.get("scenario") or {}).get("source") or {}).get("files")
    if not files:
        return []
    names = "; ".join(f"{file['name']} ({file['date']})" if "date" in file else file["name"] for file in files)
    return [say(f"The scenario was fitted to {names}.", f"El escenario se ajustó a {names}.")]
