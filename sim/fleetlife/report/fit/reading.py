"""How a log was read, in words, for the reports of `fit` and `warranty`."""

from collections.abc import Sequence

from fleetlife.core.messages import logs
from fleetlife.core.notices import Notice
from fleetlife.report.document import Grid
from fleetlife.report.fit.files import role_name
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.reading import MOST_REASONS, LogSummary
from fleetlife.results.upgrade import notice_of_sentence

_TERMS = {
    "failure": "fallo",
    "end": "fin",
    "overhaul": "mantenimiento mayor",
    "start": "inicio",
    "other": "otro trabajo",
    "no failure": "sin fallo",
}
_ORIGINS = {
    "in service": ("entry into service", "la puesta en servicio"),
    "first record": ("each unit's first record", "el primer registro de cada unidad"),
    "start of records": ("the start of each unit's observation", "el inicio de la observación de cada unidad"),
}
_MOST_HEADERS = 30
_MOST_ROWS = 8


def time_unit(summary: LogSummary, say: Language) -> str:
    unit = summary["reading"]["time_unit"]
    return logs.TIME_UNITS[unit]().text(say.code) if unit else say("time units", "unidades de tiempo")


def between(bounds: Sequence[float | None], say: Language) -> str:
    return f"{say.any_size(bounds[0])} {say('to', 'a')} {say.any_size(bounds[1])}"


def level(summary: LogSummary, say: Language) -> str:
    return say.number(100 * summary["confidence"]) + say("%", " %")


def counted(count: int, english: str, spanish: str, say: Language) -> str:
    """A number with its noun, which is given in the singular and has a regular plural."""
    spanish_plural = " ".join(word + ("s" if word[-1] in "aeiou" else "es") for word in spanish.split())
    return say.count(count, say(english, spanish), say(f"{english}s", spanish_plural))


def times_read(summary: LogSummary, say: Language) -> str:
    """What the times were taken to be."""
    reading = summary["reading"]
    columns, unit = reading["columns"], time_unit(summary, say)
    header = columns["date"] if reading["times"] == "dates" else columns.get("time") or columns["gap"]
    ages = ("ages since new", "edades desde nuevo") if reading["kind"] == "events" else ("lifetimes", "tiempos de vida")
    origin = say(*_ORIGINS.get(reading["age_zero"], _ORIGINS["in service"]))
    taken = {
        "ages": say(*ages),
        "gaps": say("gaps between events", "intervalos entre eventos"),
        "since-overhaul": say("ages since the last overhaul", "edades desde el último mantenimiento mayor"),
        "dates": say(f"dates, with ages from {origin}", f"fechas, con las edades desde {origin}"),
    }[reading["times"]]
    within = say(f", in {unit}", f", en {unit}") if reading["time_unit"] else ""
    return say(f'"{header}" was read as {taken}{within}.', f"«{header}» se leyó como {taken}{within}.")


def assumptions(summary: LogSummary, say: Language) -> list[str]:
    reading, rows = summary["reading"], summary["rows"]
    columns = "; ".join(f'{role_name(role.split()[0], say)}: "{header}"' for role, header in reading["columns"].items())
    if unused := ", ".join(f'"{header}"' for header in reading["unused_columns"][:_MOST_HEADERS]):
        columns += say(f". Not used: {unused}", f". Sin usar: {unused}")
    words = "; ".join(f'"{word}": {say(taken, _TERMS[taken])}' for word, taken in reading["events"].items())
    used, lost = say.number(rows["used"]), say.number(rows["left_out"])
    events = say(f"Events. {words}.", f"Eventos. {words}.")
    if not words:
        events = say("Every row is a failure.", "Cada fila es un fallo.")
    if "files" in summary:
        return [events]
    return [
        say(
            f"From {summary['source']}: {used} rows used and {lost} left out.",
            f"De {summary['source']}: {used} filas usadas y {lost} descartadas.",
        ),
        say(f"Columns. {columns}.", f"Columnas. {columns}."),
        events,
    ]


def doubtful_rows(findings: Findings[LogSummary], say: Language) -> list[Grid]:
    """The first of the rows that were left out or flagged, by their reason."""
    by_reason: dict[tuple[bool, str], list[str]] = {}
    for row in rows_of(findings.tables.get("rows", {})):
        by_reason.setdefault((row["used"], row["reason"]), []).append(str(row["row"]))
    if not by_reason:
        return []
    coded = {data["text"]: Notice.from_data(data) for data in findings.summary["reading"].get("row_reasons", [])}
    cells = []
    for (used, text), found in sorted(by_reason.items())[:MOST_REASONS]:
        reason = coded.get(text) or notice_of_sentence(text)
        shown = ", ".join(found[:_MOST_ROWS])
        if len(found) > _MOST_ROWS:
            shown += ", ..."
        cells.append([reason.text(say.code), say("yes", "sí") if used else "no", say.number(len(found)), shown])
    header = [say("Reason", "Motivo"), say("Used", "Usada"), say("Listed", "Listadas"), say("Rows", "Filas")]
    note = say("The table rows.csv lists them.", "La tabla rows.csv las enumera.")
    return [Grid(say("Rows to check", "Filas que conviene revisar"), header, cells, text_columns=(0, 1, 3), note=note)]
