"""A fleet register: a row for each unit in service."""

from fleetlife.core.notices import error, phrase, warning

TOO_MANY_UNITS = error(
    "register_too_long",
    "has more rows than the limit of {limit:,} units. Group like units.",
    "tiene más filas que el límite de {limit:,} unidades. Agrupe las semejantes.",
)

# Types

ASSET_TYPES = phrase("column_of_asset_types", "asset types", "tipos de equipo")
NO_TYPE = error(
    "register_row_without_type",
    "{where}: is empty. Give the unit's type.",
    "{where}: está vacía. Indique el tipo de la unidad.",
)
TYPE_NOT_FOUND = error(
    "register_type_not_found",
    'column "{header}" never says "{name}". {hint} Choose its rows with type = "...", or take all rows with {option}.',
    'la columna «{header}» nunca dice «{name}». {hint} Elija sus filas con type = "...", o tómelas todas con {option}.',
)
OTHER_TYPES = warning(
    "register_other_types",
    '"{asset}" does not take {rows}, of type {types}.',
    "«{asset}» no toma {rows}, de tipo {types}.",
)

# Ages

AGES = phrase("column_of_ages", "ages or purchase dates", "edades o fechas de compra")
NO_AGE = error(
    "register_row_without_age",
    "{where}: has no age. Give it one, or remove the row.",
    "{where}: no tiene edad. Indíquela, o quite la fila.",
)
NOT_IN_YEARS = error(
    "register_not_in_years",
    '"{header}" is in {unit}. Give it in years.',
    "«{header}» está en {unit}. Indíquela en años.",
)
OTHER_UNITS = {
    "seconds": phrase("register_in_seconds", "seconds", "segundos"),
    "minutes": phrase("register_in_minutes", "minutes", "minutos"),
    "hours": phrase("register_in_hours", "hours", "horas"),
    "km": phrase("register_in_km", "km", "km"),
    "miles": phrase("register_in_miles", "miles", "millas"),
    "cycles": phrase("register_in_cycles", "cycles", "ciclos"),
}
"""The units of time or use that cannot be turned into years."""
FUTURE_DATE = error(
    "register_future_date",
    "{where}: is after {day}. Correct it, or set as_of.",
    "{where}: es posterior a {day}. Corríjala, o indique as_of.",
)
COUNTED_TO_TODAY = warning(
    "register_counted_to_today",
    "ages are counted to today, {day}. To fix the day, add as_of = {day}.",
    "las edades se cuentan hasta hoy, {day}. Para fijar el día, añada as_of = {day}.",
)
YEAR_ALONE = warning(
    "register_year_alone",
    'a year alone under "{header}" is taken as the middle of that year.',
    "en «{header}», un año sin fecha se toma por su mitad.",
)

# Other cells

NOT_A_NUMBER = error(
    "register_not_a_number",
    '{where}: "{text}" is not a number. Correct it.',
    "{where}: «{text}» no es un número. Corríjalo.",
)
NOT_A_DATE = error(
    "register_not_a_date",
    '{where}: "{text}" is not a date. Correct it.',
    "{where}: «{text}» no es una fecha. Corríjala.",
)
UNKNOWN_VALUES = warning(
    "register_unknown_values",
    '"{header}" is unknown in {rows}, so its default holds.',
    "«{header}» se desconoce en {rows}, así que rige el valor por defecto.",
)
REPEATED_NAME = warning(
    "register_repeated_name",
    '"{name}" is in {rows}, and each counts as a unit.',
    "«{name}» está en {rows}, y cada una cuenta como una unidad.",
)
UNUSED_COLUMNS = warning(
    "register_unused_columns",
    "did not use {headers}. To use one, give {option}.",
    "no se usó {headers}. Para usar una columna, indique {option}.",
)
RETIRED_LEFT_OUT = warning(
    "register_retired_left_out",
    '"{header}" says sold or retired in {rows}. Those units are left out.',
    "«{header}» indica venta o baja en {rows}. Esas unidades se descartan.",
)
ERROR_AS_CLASS = error(
    "register_error_as_class",
    '{where}: "{text}" is the error of a formula, and no class. Give the unit\'s class.',
    "{where}: «{text}» es el error de una fórmula, no una clase. Indique la clase de la unidad.",
)
CLASS_SPELT_TWICE = warning(
    "class_spelt_twice",
    'under "{header}", "{second}" is taken for "{first}". If they are two classes, give them different names.',
    "en «{header}», «{second}» se toma por «{first}». Si son dos clases, deles nombres distintos.",
)
LEASED = warning(
    "register_leased",
    "{units}: leased, so there is no trade-in and no purchase to plan. Their records count, but they are left out of "
    "the forecast and the scenario.",
    "{units}: en arriendo, así que no hay venta ni compra que planificar. Sus datos cuentan, pero quedan fuera de la "
    "previsión y del escenario.",
)
