"""Rows of a log that are refused, left out or flagged, and why."""

from fleetlife.core.notices import error, phrase, warning

# Rows that are refused

REFUSED_ROW = error("log_refused_row", "{where}: {problem}", "{where}: {problem}")
REFUSED_CELL = error("log_refused_cell", '{where}: "{text}" {problem}', "{where}: «{text}» {problem}")
ALSO_REFUSED = phrase("log_also_refused", "The same holds for {rows}.", "Lo mismo ocurre en {rows}.")
NEGATIVE_TIME = phrase(
    "log_negative_time",
    "is a negative time. Correct it, or remove the row.",
    "es un tiempo negativo. Corríjalo o quite la fila.",
)
NEGATIVE_LIMIT = phrase("log_negative_limit", "is a negative time. Correct it.", "es un tiempo negativo. Corríjalo.")
ABSURD_TIME = phrase(
    "log_absurd_time",
    "is no time that a machine could have. Correct it, or remove the row.",
    "no es un tiempo posible para una máquina. Corríjalo o quite la fila.",
)
SURVIVOR_WITHOUT_END = phrase(
    "log_survivor_without_end",
    "is empty, as for a unit that still works. Say until when with --end DATE.",
    "está vacía, como en una unidad que sigue operando. Indique hasta cuándo con --end FECHA.",
)
BEFORE_SERVICE = phrase(
    "log_before_service",
    "is before the unit entered service. Check both dates.",
    "es anterior a la puesta en servicio de la unidad. Revise ambas fechas.",
)
DIFFERS_WITHIN_UNIT = phrase(
    "log_differs_within_unit",
    "differs from another row of the same unit. Give each unit one value.",
    "difiere de otra fila de la misma unidad. Dé un solo valor a cada unidad.",
)
NOT_A_COUNT = phrase(
    "log_not_a_count",
    "is not a count. Give a whole number, 0 or more.",
    "no es una cantidad. Indique un número entero igual o mayor que 0.",
)
NOT_AN_END_OF_LIFE = phrase(
    "log_not_an_end_of_life",
    "is not how a life ends. Try --kind events.",
    "no es el final de una vida. Pruebe --kind events.",
)
ENTRY_AFTER_LIFE = phrase(
    "log_entry_after_life",
    "is after the end of that life. Check both times.",
    "es posterior al final de esa vida. Revise ambos tiempos.",
)
ENDS_SEVERAL_UNITS = phrase(
    "log_ends_several_units",
    "ends several units at once. Give --kind lifetimes.",
    "pone fin a varias unidades a la vez. Indique --kind lifetimes.",
)
BEFORE_OBSERVATION = phrase(
    "log_before_observation",
    "is before the start of the unit's observation. Correct the one or the other.",
    "es anterior al inicio de la observación de la unidad. Corrija uno de los dos.",
)
AFTER_OBSERVATION = phrase(
    "log_after_observation",
    "is after the end of the unit's observation. Correct the one or the other.",
    "es posterior al fin de la observación de la unidad. Corrija uno de los dos.",
)
PERHAPS_GAPS = phrase(
    "log_perhaps_gaps",
    "If the times are those between events, give --times gaps.",
    "Si son tiempos entre eventos, indique --times gaps.",
)
SECOND_END = phrase(
    "log_second_end", "is a second end for its unit. Keep one.", "es un segundo fin de su unidad. Deje solo uno."
)
BELOW_THE_OVERHAUL = phrase(
    "log_below_the_overhaul",
    "is less than the time of the overhaul before it. If the times restart at each overhaul, give --times "
    "since-overhaul; if not, --times ages.",
    "es menor que el tiempo del mantenimiento mayor anterior. Si los tiempos se reinician en cada uno, indique "
    "--times since-overhaul; si no, --times ages.",
)
OFTEN_BELOW = phrase(
    "log_often_below",
    "is less than its unit's time above, as about half are. If they are times between events, give --times gaps; if "
    "they are ages out of order, --times ages.",
    "es menor que el tiempo anterior de su unidad, como cerca de la mitad. Si son tiempos entre eventos, indique "
    "--times gaps; si son edades desordenadas, --times ages.",
)
BELOW_THE_TIME_ABOVE = phrase(
    "log_below_the_time_above",
    "is less than the time above it. Say what the times are: --kind lifetimes, --times gaps (between one unit's "
    "failures) or --times ages.",
    "es menor que el tiempo de la fila anterior. Diga qué son los tiempos: --kind lifetimes, --times gaps (entre los"
    " fallos de una unidad) o --times ages.",
)

# Rows that cannot be read

NO_ROWS_LEFT = error(
    "log_no_rows_left",
    "no row is left to use. Check the options that choose rows.",
    "no queda ninguna fila que usar. Revise las opciones que eligen filas.",
)
ALL_ROWS_BAD = error(
    "log_all_rows_bad",
    "{where}: {reason}, and no other row can be used either. Correct the file, or name another column with --column "
    "ROLE=HEADER.",
    "{where}: {reason}, y tampoco sirve ninguna otra fila. Corrija el archivo, o indique otra columna con --column "
    "PAPEL=ENCABEZADO.",
)
BAD_ROW = error(
    "log_bad_row",
    "{where}: {reason}. Correct the file, or leave such rows out with --skip-bad-rows.",
    "{where}: {reason}. Corrija el archivo, o descarte esas filas con --skip-bad-rows.",
)
BAD_ROWS = error(
    "log_bad_rows",
    "{where}: {reason}. The same goes for {others}. Correct the file, or leave such rows out with --skip-bad-rows.",
    "{where}: {reason}. Lo mismo ocurre en {others}. Corrija el archivo, o descarte esas filas con --skip-bad-rows.",
)
NO_VALUE = phrase("log_no_value", '"{header}" has no value', "«{header}» no tiene valor")
NOT_A_NUMBER = phrase(
    "log_not_a_number",
    '"{header}" reads "{text}", which is not a number',
    "«{header}» dice «{text}», que no es un número",
)
NOT_A_DATE = phrase(
    "log_not_a_date", '"{header}" reads "{text}", which is not a date', "«{header}» dice «{text}», que no es una fecha"
)
NOT_A_TIME_OF_DAY = phrase(
    "log_not_a_time_of_day",
    '"{header}" reads "{text}", which is not a time of day',
    "«{header}» dice «{text}», que no es una hora",
)
UNKNOWN_EVENT = phrase(
    "log_unknown_event",
    '"{header}" reads "{text}", an unknown event',
    "«{header}» dice «{text}», un evento desconocido",
)

# Other reasons for leaving a row out

CANCELLED = phrase("log_cancelled", "a cancelled work order", "orden de trabajo anulada")
FAILURE_AT_ZERO = phrase(
    "log_failure_at_zero",
    "a failure at age 0, to which no model gives a likelihood",
    "fallo a la edad 0, que ningún modelo admite",
)
OPENING_FAILURE = phrase(
    "log_opening_failure",
    "a failure that only marks the start of its unit's records",
    "fallo que solo marca el inicio del registro",
)

# Rows that are used but flagged: the reason that is listed beside each, and the warning about them all

REPEAT = phrase("log_repeat", "a repeated row", "fila repetida")
REPEATS_COUNTED = warning(
    "log_repeats_counted",
    "{rows}: a repeated row. Each counts; --drop-repeats leaves the repeats out.",
    "{rows}: fila repetida. Todas cuentan; --drop-repeats descarta las repetidas.",
)
NO_DATE = phrase("log_no_date", "no date", "sin fecha")
UNDATED_STILL_WORKING = warning(
    "log_undated_still_working",
    "{rows}: no date. Each counts as still working at --end.",
    "{rows}: sin fecha. Cada una cuenta como operativa hasta --end.",
)
NO_FAULT = phrase("log_no_fault", "no fault named", "sin fallo descrito")
UNNAMED_FAULTS_COUNTED = warning(
    "log_unnamed_faults_counted",
    '{rows}: no fault named. Each counts as a failure all the same. If they are other jobs, give --event "=other"; if '
    'the unit did not fail, --event "=end".',
    '{rows}: sin fallo descrito. Aun así cuenta como fallo. Si son otros trabajos, indique --event "=other"; si la '
    'unidad no falló, --event "=end".',
)
OTHER_JOB = phrase("log_other_job", "a job other than a failure", "trabajo que no es un fallo")
LIVES_CUT_SHORT = warning(
    "log_lives_cut_short",
    "{rows}: a job other than a failure. Each counts as a life cut short.",
    "{rows}: trabajo que no es un fallo. Cada una cuenta como una vida censurada.",
)
LOWER_TIME = phrase(
    "log_lower_time", "a time lower than the unit's previous one", "tiempo menor que el anterior de la unidad"
)
TIMES_SORTED = warning(
    "log_times_sorted",
    "{rows}: a time lower than the unit's previous one. The times were taken as ages and sorted. If they are times "
    "between events, give --times gaps; if separate lives, --kind lifetimes.",
    "{rows}: tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Si son tiempos entre "
    "eventos, indique --times gaps; si son vidas distintas, --kind lifetimes.",
)
READINGS_SORTED = warning(
    "log_readings_sorted",
    "{rows}: a time lower than the unit's previous one. The times were taken as ages and sorted. Check those "
    "readings; if a meter was changed, give --times dates.",
    "{rows}: tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Revise esas lecturas;"
    " si se cambió un horómetro, indique --times dates.",
)
STRAY_TIME = phrase(
    "log_stray_time", "a time far from all the unit's others", "tiempo muy alejado de los demás de su unidad"
)
STRAY_TIMES_COUNTED = warning(
    "log_stray_times_counted",
    "{rows}: a time far from all the unit's others. It sways the fit, so check it for a slip.",
    "{rows}: tiempo muy alejado de los demás de su unidad. Pesa mucho en el ajuste: compruebe que no sea una errata.",
)
FUTURE_FAILURE = phrase("log_future_failure", "a failure dated in the future", "fallo con fecha futura")
FUTURE_FAILURES_COUNTED = warning(
    "log_future_failures_counted",
    "{rows}: a failure dated in the future. Each counts; check the dates and --date-order.",
    "{rows}: fallo con fecha futura. Todas cuentan; revise las fechas y --date-order.",
)
