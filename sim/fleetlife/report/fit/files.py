"""How a fit's files were read, in a few lines, and the whole report of `--check`."""

from collections.abc import Iterator, Mapping
from typing import Any

from fleetlife.core.notices import Notice
from fleetlife.report.document import Document, Grid
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import shortened
from fleetlife.results.files import CheckSummary, Column, FileReading
from fleetlife.results.findings import Findings

_ROLES = {
    "unit": ("unit", "unidad"),
    "name": ("unit", "unidad"),
    "time": ("age", "edad"),
    "gap": ("time between events", "tiempo entre eventos"),
    "date": ("date", "fecha"),
    "clock": ("time of day", "hora"),
    "event": ("kind of job", "tipo de trabajo"),
    "mode": ("failure mode", "modo de fallo"),
    "reason": ("reason", "motivo"),
    "cost": ("cost", "coste"),
    "to_date": ("cost to date", "coste acumulado"),
    "leased": ("ownership", "propiedad"),
    "policy_life": ("life by policy", "vida según la política"),
    "count": ("count", "cantidad"),
    "class": ("class", "clase"),
    "type": ("class", "clase"),
    "downtime": ("downtime", "parada"),
    "order": ("work order", "orden de trabajo"),
    "status": ("status", "estado"),
    "entry": ("observed from", "observada desde"),
    "end": ("observed to", "observada hasta"),
    "in_service": ("in service since", "puesta en servicio"),
    "purchased": ("purchase", "compra"),
    "built": ("built", "fabricación"),
    "made": ("built", "fabricación"),
    "retired": ("sale", "baja"),
    "year": ("year", "año"),
    "age": ("age", "edad"),
    "age_years": ("age", "edad"),
    "price": ("price", "precio"),
    "new_price": ("price new", "precio de una nueva"),
    "value": ("market value", "valor de mercado"),
    "capacity": ("capacity", "capacidad"),
    "use": ("use in the year", "uso del año"),
    "hours": ("hours", "horas"),
    "odometer": ("odometer", "odómetro"),
    "meter": ("meter", "contador"),
    "currency": ("currency", "moneda"),
    "overhauled": ("last overhaul", "último mantenimiento mayor"),
    "overhauls": ("overhauls", "mantenimientos mayores"),
    "hours_since_overhaul": ("hours since overhaul", "horas desde el mantenimiento mayor"),
    "years_since_overhaul": ("years since overhaul", "años desde el mantenimiento mayor"),
}
_COUNTED = {
    "failure": ("failure|failures", "fallo|fallos"),
    "accident": ("accident|accidents", "accidente|accidentes"),
    "other": ("routine job|routine jobs", "trabajo rutinario|trabajos rutinarios"),
    "overhaul": ("overhaul|overhauls", "mantenimiento mayor|mantenimientos mayores"),
    "start": ("start of observation|starts of observation", "inicio de observación|inicios de observación"),
    "end": ("end of observation|ends of observation", "fin de observación|fines de observación"),
    "used": ("row used|rows used", "fila usada|filas usadas"),
    "left_out": ("row left out|rows left out", "fila descartada|filas descartadas"),
}
_ALWAYS_COUNTED = ("failure", "other", "used", "left_out")
_HOLDS = {
    "nothing": "nada",
    "dates": "fechas",
    "years": "años",
    "times of day": "horas del día",
    "yes or no": "sí o no",
    "money": "dinero",
    "numbers": "números",
    "words": "palabras",
    "text": "texto",
}
_MOST_UNUSED = 4
_MOST_HEADERS = 3  # of one role
_MOST_VALUES = 4
_LONGEST = 30  # letters, of a header or a value


def role_name(role: str, say: Language) -> str:
    return say(*_ROLES.get(role, (role, role)))


def _quoted(text: str, say: Language) -> str:
    short = shortened(text, _LONGEST)
    return say(f'"{short}"', f"«{short}»")


def files_in_words(summary: Mapping[str, Any], say: Language, *, flags: bool = True) -> Iterator[str]:
    """Nothing for a result that was saved without its `files`."""
    for reading in summary.get("files", []):
        yield f"{reading['source']}: {counts_in_words(reading, say)}. {_roles(reading, say)}".strip()
        if unused := [column for column in reading["columns"] if "option" in column]:
            named = [_unused(column, say, flags=flags) for column in unused[:_MOST_UNUSED]]
            if others := [_quoted(column["header"], say) for column in unused[_MOST_UNUSED:]]:
                named.append(say.listed(others, _MOST_UNUSED))
            yield say("Not used: ", "Sin usar: ") + "; ".join(named) + "."


def counts_in_words(reading: FileReading, say: Language) -> str:
    counts = reading["counts"]
    shown = [name for name in _COUNTED if name in counts and (counts[name] or name in _ALWAYS_COUNTED)]
    if reading["kind"] == "register":
        shown = []
    parts = [say.count(counts[name], *say(*_COUNTED[name]).split("|")) for name in shown]
    if reading["units"] is not None:
        parts.insert(0, say.count(reading["units"], say("unit", "unidad"), say("units", "unidades")))
    return ", ".join(parts)


def _roles(reading: FileReading, say: Language) -> str:
    headers: dict[str, list[str]] = {}
    for column in reading["columns"]:
        if column["role"]:
            headers.setdefault(role_name(column["role"], say), []).append(_quoted(column["header"], say))
    text = ", ".join(f"{role} = {say.listed(own, _MOST_HEADERS)}" for role, own in headers.items())
    return text and f"{text[0].upper()}{text[1:]}."


def _unused(column: Column, say: Language, *, flags: bool) -> str:
    text = f"{_quoted(column['header'], say)} ({_values(column, say) or say(column['holds'], _HOLDS[column['holds']])})"
    return text + say(f", for which give {column['option']}", f", que se usa con {column['option']}") if flags else text


def _values(column: Column, say: Language, most: int = _MOST_VALUES) -> str:
    parts = []
    for value in column["values"][:most]:
        text = f"{shortened(value['value'], _LONGEST) or say('blank', 'en blanco')} {say.number(value['count'])}"
        if value.get("meaning") in _COUNTED:
            text += f" = {say(*_COUNTED[value['meaning']]).split('|')[0]}"
        parts.append(text)
    return ", ".join([*parts, "..."] if len(column["values"]) > most else parts)


def document(findings: Findings[CheckSummary], say: Language) -> Document:
    summary = findings.summary
    verdict = list(files_in_words(summary, say))
    questions = [Notice.from_data(data) for question in summary["questions"] for data in question["notices"]]
    if questions:
        verdict.append(say("To settle before a fit:", "Por resolver antes de ajustar:"))
        verdict += [f"{number}. {notice.text(say.code)}" for number, notice in enumerate(questions, 1)]
    else:
        verdict.append(say("The files read with no open question.", "Los archivos se leen sin dudas pendientes."))
    hints = []
    if file := summary.get("settings_file"):
        hints.append(say(f"Wrote {file}. Use it with --settings.", f"Se escribió {file}. Úselo con --settings."))
    return Document(
        title=say("How the files are read", "Cómo se leen los archivos"),
        verdict=verdict,
        headline=[_columns(reading, say) for reading in summary["files"]],
        hints=hints,
    )


def _columns(reading: FileReading, say: Language) -> Grid:
    rows = [
        [
            column["header"],
            say(column["holds"], _HOLDS[column["holds"]]),
            role_name(column["role"], say) if column["role"] else "-",
            _values(column, say, len(column["values"])) or shortened(next(filter(None, column["first"]), ""), _LONGEST),
        ]
        for column in reading["columns"]
    ]
    header = say("Column|Holds|Used as|Values", "Columna|Contiene|Se usa como|Valores").split("|")
    return Grid(reading["source"], header, rows, text_columns=(0, 1, 2, 3))
