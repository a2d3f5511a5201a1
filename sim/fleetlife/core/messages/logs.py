"""Reading a log of failures or of lifetimes: its options, columns, events and times. `log_rows` has single rows."""

from fleetlife.core.notices import error, phrase, warning

# Options

NO_SUCH_OPTION = error(
    "log_no_such_option", "is not an option for reading a log. {hint}", "no es una opción para leer un registro. {hint}"
)
EVENTS_NOT_BY_WORD = error(
    "log_events_not_by_word",
    'must give a meaning for each word, as in {{"PM01": "failure"}}.',
    'debe dar un significado a cada palabra, como en {{"PM01": "failure"}}.',
)
NOT_A_CONFIDENCE = error(
    "log_not_a_confidence",
    "cannot be {level:g}. Give a level from 50% to 99.99%, such as 0.95.",
    "no puede ser {level:g}. Indique un nivel entre 50% y 99.99%, como 0.95.",
)
NO_SUCH_UNIT = error(
    "log_no_such_unit", '{source} has no unit "{name}". {hint}', "{source} no tiene la unidad «{name}». {hint}"
)
OPTIONS_FOR_EVENTS = error(
    "log_options_for_events",
    "--start, --end and --in-service are for event logs. Lifetimes take entry and in_service columns.",
    "--start, --end y --in-service son para registros de eventos. Los tiempos de vida usan las columnas entry e "
    "in_service.",
)

# Columns

OF_TIMES = phrase("log_of_times", "times, ages or dates", "tiempos, edades o fechas")
OF_EVENTS = phrase("log_of_events", "the events that --event describes", "los eventos que describe --event")
OF_BEGINNINGS = phrase(
    "log_of_beginnings", "the dates on which the lives began", "las fechas en que empezaron las vidas"
)
TAKEN_AS_ONE_UNIT = warning(
    "log_taken_as_one_unit",
    "all rows are taken as one unit's. If {headers} names units, give --column unit=HEADER.",
    "todas las filas se toman como de una sola unidad. Si {headers} nombra unidades, indique --column unit=ENCABEZADO.",
)
TAKEN_AS_SEPARATE_LIVES = warning(
    "log_taken_as_separate_lives",
    "each row is taken as a separate unit's life. If {headers} names units, give --column unit=HEADER.",
    "cada fila se toma como la vida de una unidad. Si {headers} nombra unidades, indique --column unit=ENCABEZADO.",
)
ENDS_WITHOUT_UNITS = error(
    "log_ends_without_units",
    "has several ends of observation, but no column of units. Name it with {option}, or give --kind lifetimes.",
    "tiene varios fines de observación, pero no una columna de unidades. Indíquela con {option}, o use --kind "
    "lifetimes.",
)
UNITS_SPELT_ALIKE = warning(
    "log_units_spelt_alike",
    '"{first}" and "{second}" count as two units. If they are one, spell them alike.',
    "«{first}» y «{second}» cuentan como dos unidades. Si son una, escríbalas igual.",
)
NUMBERS_OF_FAILURES = error(
    "log_numbers_of_failures",
    '"{header}" holds numbers of failures. If they happened at their row\'s time, give {as_count}; if each row is one'
    " failure, {no_count}. Totals alone fit no model: give a row for each failure.",
    "«{header}» tiene cantidades de fallos. Si ocurrieron en el momento de su fila, indique {as_count}; si cada fila"
    " es un fallo, {no_count}. Con solo los totales no se ajusta ningún modelo: ponga una fila por fallo.",
)
ROW_NUMBERS = warning(
    "log_row_numbers",
    '"{header}" is taken as row numbers. If it counts units, name it as count.',
    "«{header}» se toma como numeración de filas. Si cuenta unidades, indíquela como count.",
)
TOO_MANY_EVENTS = error(
    "log_too_many_events",
    "its counts add up to more than {limit:,} events. Check them.",
    "sus cantidades suman más de {limit:,} eventos. Revíselas.",
)

# Events

WORD_COUNT = phrase("log_word_count", "{word} ({count:,})", "{word} ({count:,})")
BLANK_COUNT = phrase("log_blank_count", "blank ({count:,})", "en blanco ({count:,})")
ALL_FAILURES = warning(
    "log_all_failures",
    'every row counts as a failure, whatever "{header}" says: {words}. To tell them apart, give {option} --event '
    'WORD=failure --event "*=other".',
    "cada fila cuenta como un fallo, diga lo que diga «{header}»: {words}. Para distinguirlas, indique {option} "
    '--event WORD=failure --event "*=other".',
)
NO_STATUS = warning(
    "log_no_status",
    "has no column of status, so every life is taken to have ended in failure.",
    "no tiene columna de estado, así que se supone que cada vida acabó en fallo.",
)
NO_SUCH_WORD = error(
    "log_no_such_word", '"{header}" never says "{word}". {hint}', "«{header}» nunca dice «{word}». {hint}"
)
WORD_ABSENT = warning(
    "log_word_absent",
    '"{header}" never says "{word}", though a meaning is given for it.',
    "«{header}» nunca dice «{word}», aunque se le da un significado.",
)
AMBIGUOUS_PM = error(
    "log_ambiguous_pm",
    '{where}: "{word}" could mean two things. Give --event {word}=overhaul if each restarts the clock, or --event '
    "{word}=other if it is routine.",
    "{where}: «{word}» puede significar dos cosas. Indique --event {word}=overhaul si reinicia el reloj, o --event "
    "{word}=other si es rutinario.",
)
PM_AS_OVERHAUL = warning(
    "log_pm_as_overhaul",
    'took each "{word}" for an overhaul. To confirm or change that, give --event {word}=overhaul if each restarts '
    "the clock, or --event {word}=other if it is routine.",
    "cada «{word}» se tomó por un mantenimiento mayor. Indique --event {word}=overhaul si reinicia el reloj, o "
    "--event {word}=other si es rutinario.",
)
UNCLEAR_WORDS = error(
    "log_unclear_words",
    '{where}: it is not clear what is meant by {words}. Say it for each word, as in --event "{word}=failure" (or '
    '{others}); --event "*=other" covers the rest.',
    '{where}: no está claro qué significa {words}. Indíquelo para cada palabra, como en --event "{word}=failure" (o '
    'bien {others}); --event "*=other" abarca las demás.',
)
UNCLEAR_STATUS = error(
    "log_unclear_status",
    "{where}: the status is {word}, but only 1 (failed) and 0 (not failed) are clear. If {word} means failed, give "
    "--event {word}=failure --event 1=end; if it means still working, give --event {word}=end.",
    "{where}: el estado es {word}, pero solo están claros 1 (falló) y 0 (no falló). Si {word} significa que falló, "
    "indique --event {word}=failure --event 1=end; si significa que sigue operando, --event {word}=end.",
)

# Times

ONLY_DATES = error(
    "log_only_dates",
    "{source} has dates, and no such times. Name them with --column time=HEADER.",
    "{source} tiene fechas, y no tiempos de esa clase. Indíquelos con --column time=ENCABEZADO.",
)
DATES_USED = warning(
    "log_dates_used",
    'used the dates, since "{header}" does not rise with them as an age would. --times ages or --times gaps uses it '
    "instead.",
    "se usaron las fechas, pues «{header}» no crece con ellas. Para usarla, indique --times ages o --times gaps.",
)
SLOW_METER = warning(
    "log_slow_meter",
    '"{header}" is taken as a meter, yet gains under 1% of the hours that pass. If it is how long each job took, '
    "give --times dates.",
    "«{header}» se toma como horómetro, pero suma menos del 1 % de las horas transcurridas. Si es la duración de "
    "cada trabajo, indique --times dates.",
)
DATES_COUNT_DAYS = error(
    "log_dates_count_days",
    "the times in {source} are dates, which count in days. Remove it.",
    "los tiempos de {source} son fechas, que se cuentan en días. Quite la opción.",
)
SEVERAL_TIME_UNITS = error(
    "log_several_time_units",
    '"{header}" puts the times in several units ({units}). Convert them to one or, if it is about something else, '
    "give --time-unit.",
    "«{header}» da los tiempos en varias unidades ({units}). Conviértalos a una sola o, si se refiere a otra cosa, "
    "indique --time-unit.",
)
TIME_UNIT_OVERRIDDEN = warning(
    "log_time_unit_overridden",
    '"{header}" seems to be in {stated}, but is taken in {given}, as --time-unit says.',
    "«{header}» parece estar en {stated}, pero rige --time-unit {given}.",
)
IN_SERVICE_NEEDS_DATES = error(
    "log_in_service_needs_dates",
    "applies to dates, but the times were read as {times}. Add --times dates.",
    "se aplica a fechas, pero los tiempos se leyeron como con --times {times}. Añada --times dates.",
)
DATE_FOR_AN_AGE = error(
    "log_date_for_an_age",
    "is a date, but the times were read as {times}. Give an age, or --times dates.",
    "es una fecha, pero los tiempos se leyeron como con --times {times}. Indique una edad, o --times dates.",
)

# The period of observation

LATE_RECORDS = warning(
    "log_late_records",
    "{units} had no failure for long, and then many. If the records began after the units did, say when with "
    "--start, or give --start first.",
    "en {units} no hubo fallos durante mucho tiempo, y luego muchos. Si los registros empezaron después que las "
    "unidades, diga cuándo con --start, o indique --start first.",
)

# Use in a year

TOO_MANY_HOURS = error(
    "log_too_many_hours",
    "{hours:g} is more than a year has. Give at most 8760.",
    "{hours:g} son más horas de las que tiene un año. Indique como mucho 8760.",
)
USE_IS_NOT_TIME = error(
    "log_use_is_not_time",
    "is for times in km, miles or cycles. Give --hours-per-year instead.",
    "es para tiempos en km, millas o ciclos. Indique --hours-per-year en su lugar.",
)
NEEDS_TIME_UNIT = phrase(
    "log_needs_time_unit", "--time-unit (what the times are in)", "--time-unit (en qué se miden los tiempos)"
)
NEEDS_USE = phrase(
    "log_needs_use",
    "--use-per-year (the {unit} of a unit in a year)",
    "--use-per-year ({unit} de una unidad en un año)",
)
NEEDS_HOURS = phrase(
    "log_needs_hours",
    "--hours-per-year (the hours that a unit runs)",
    "--hours-per-year (las horas que opera una unidad)",
)

TIME_UNITS = {
    "seconds": phrase("log_in_seconds", "seconds", "segundos"),
    "minutes": phrase("log_in_minutes", "minutes", "minutos"),
    "hours": phrase("log_in_hours", "hours", "horas"),
    "days": phrase("log_in_days", "days", "días"),
    "weeks": phrase("log_in_weeks", "weeks", "semanas"),
    "months": phrase("log_in_months", "months", "meses"),
    "years": phrase("log_in_years", "years", "años"),
    "km": phrase("log_in_km", "km", "km"),
    "miles": phrase("log_in_miles", "miles", "millas"),
    "cycles": phrase("log_in_cycles", "cycles", "ciclos"),
}
"""The name of each unit in which a log's times can be."""
