"""When a log's units were observed, and what is unknown of their ages and overhauls."""

from fleetlife.core.notices import phrase, warning

# The period of a dated log

_ABSENT = " Units with no row are not counted, so the rate is too high if some never failed."
_ABSENT_ES = " Las unidades sin filas no cuentan, así que la tasa sale alta si alguna nunca falló."

OBSERVED_THROUGHOUT = warning(
    "period_observed_throughout",
    "the log is taken to cover {start} to {end}, and each unit to be observed through that period unless its records "
    "show otherwise. If the period was another, give --start DATE and --end DATE." + _ABSENT,
    "se supone que el registro abarca del {start} al {end}, y que cada unidad se observó todo ese periodo salvo que "
    "sus filas indiquen otra cosa. Si el periodo fue otro, indique --start FECHA y --end FECHA." + _ABSENT_ES,
)
OBSERVED_FROM_THE_START = warning(
    "period_observed_from_the_start",
    "units with no start are taken to be observed from {start}, when the log begins. If it began on another day, "
    "give --start DATE.",
    "las unidades sin inicio se suponen observadas desde el {start}, cuando empieza el registro. Si empezó otro día, "
    "indique --start FECHA.",
)
OBSERVED_TO_THE_END = warning(
    "period_observed_to_the_end",
    "units with no end row are taken to be observed until {end}, when the log ends. If it ran on, give --end DATE; "
    "for a unit that left before, --end UNIT=DATE.",
    "las unidades sin fila de fin se suponen observadas hasta el {end}, cuando acaba el registro. Si siguió, indique "
    "--end FECHA; para una unidad que salió antes, --end UNIDAD=FECHA.",
)
CAME_LATE = warning(
    "period_came_late",
    "{units}: no record for too long after the log begins, so observation starts just before the first one. To set "
    "the day, give --start UNIT=DATE.",
    "{units}: demasiado tiempo sin filas al principio del registro, así que la observación empieza poco antes de la "
    "primera. Para fijar el día, indique --start UNIDAD=FECHA.",
)
LEFT_EARLY = warning(
    "period_left_early",
    "{units}: no record for too long before the log ends, so observation stops just after the last one. To set the "
    "day, give --end UNIT=DATE.",
    "{units}: demasiado tiempo sin filas al final del registro, así que la observación acaba poco después de la "
    "última. Para fijar el día, indique --end UNIDAD=FECHA.",
)
SILENT_AT_START = warning(
    "period_silent_at_start",
    "{units}: no record for implausibly long after the start that was given. For a unit that came later, give "
    "--start UNIT=DATE.",
    "{units}: un tiempo inverosímil sin filas tras el inicio indicado. Para una unidad que llegó después, indique "
    "--start UNIDAD=FECHA.",
)
SILENT_AT_END = warning(
    "period_silent_at_end",
    "{units}: no record for implausibly long before the end that was given. For a unit that left earlier, give "
    "--end UNIT=DATE.",
    "{units}: un tiempo inverosímil sin filas antes del fin indicado. Para una unidad que salió antes, indique "
    "--end UNIDAD=FECHA.",
)
SILENT_STRETCH = warning(
    "period_silent_stretch",
    "no order from {start} to {end}, which is implausibly long, and all that time counts as free of failures. If "
    "records are missing, keep the later ones alone with {option}.",
    "ninguna orden del {start} al {end}, un tiempo inverosímil que cuenta entero como libre de fallos. Si faltan "
    "datos, use solo los posteriores con {option}.",
)
RECORDS_BEGAN_LATE = warning(
    "period_records_began_late",
    "units were in service long before the first records, so they are taken to be observed only from {start}. If the "
    "records began on another day, give --start DATE.",
    "había unidades en servicio mucho antes de las primeras filas, así que se suponen observadas solo desde el "
    "{start}. Si el registro empezó otro día, indique --start FECHA.",
)
SILENT_AFTER_START = warning(
    "period_silent_after_start",
    "the units' start rows come long before any failure, which looks like wear. If failures were recorded only from "
    "about {start}, give --start {start}.",
    "las filas de inicio son muy anteriores a cualquier fallo, lo que parece desgaste. Si los fallos solo se anotaron"
    " desde el {start}, más o menos, indique --start {start}.",
)

# Unknown ages

AGES_UNKNOWN = warning(
    "period_ages_unknown",
    "the date of entry into service is unknown for {units}, so ages count from the start of the records, and any "
    "trend is one in calendar time. Before deciding on a life, add a column of purchase dates or give --in-service "
    "UNIT=DATE.",
    "no se conoce la puesta en servicio de {units}, así que la edad se cuenta desde el inicio del registro, y toda "
    "tendencia lo es en el tiempo de calendario. Antes de decidir una vida útil, añada una columna con la fecha de "
    "compra o indique --in-service UNIDAD=FECHA.",
)
AGELESS_LEFT_OUT = warning(
    "period_ageless_left_out",
    "the date of entry into service is unknown for {units}, so the models leave out {failures:,} "
    "{failures:failure|failures} of unknown age. Fill in the purchase dates, or give --in-service UNIT=DATE.",
    "no se conoce la puesta en servicio de {units}, así que los modelos omiten {failures:,} {failures:fallo|fallos} "
    "de edad desconocida. Complete las fechas de compra, o indique --in-service UNIDAD=FECHA.",
)
NOT_FITTED = phrase(
    "period_not_fitted",
    "a failure at an unknown time since new or overhauled, which the models leave out",
    "fallo a un tiempo desconocido desde nueva o desde el mantenimiento mayor, que los modelos omiten",
)

# Overhauls

_ADD_OVERHAUL = " Add an overhaul row for each unit's last one before its records, at age 0 if it had none."
_ADD_OVERHAUL_ES = (
    " Añada una fila con el último mantenimiento mayor de cada unidad antes de su registro, a la edad 0 si no tuvo."
)
LAST_OVERHAUL_UNKNOWN = warning(
    "period_last_overhaul_unknown",
    "the records of {units} begin mid-life, with the last overhaul unknown. So the models leave out the stretch "
    "before the first overhaul recorded, with {failures:,} {failures:failure|failures}." + _ADD_OVERHAUL,
    "el registro de {units} empieza a media vida, sin que se conozca el último mantenimiento mayor. Los modelos "
    "omiten por eso el tramo anterior al primero registrado, con {failures:,} {failures:fallo|fallos}."
    + _ADD_OVERHAUL_ES,
)
TAKEN_AS_NEVER_OVERHAULED = warning(
    "period_taken_as_never_overhauled",
    "the records of {units} begin mid-life, and too few failures follow a known overhaul to fit those alone. So no "
    "earlier overhaul is assumed, and the shape may be far off if there was one." + _ADD_OVERHAUL,
    "el registro de {units} empieza a media vida, y hay muy pocos fallos tras un mantenimiento mayor conocido para "
    "ajustar solo esos. Se supone que no hubo ninguno antes; si lo hubo, la forma puede estar muy errada."
    + _ADD_OVERHAUL_ES,
)
PM_AS_ROUTINE = warning(
    "period_pm_as_routine",
    'took each "{word}" for routine work, since one comes about every {interval:,.5g} {unit}. If each restarts the '
    "clock, give --event {word}=overhaul; --event {word}=other confirms this reading.",
    "cada «{word}» se tomó por un trabajo rutinario, pues hay uno cada {interval:,.5g} {unit}, más o menos. Si "
    "reinicia el reloj, indique --event {word}=overhaul; --event {word}=other confirma esta lectura.",
)

# Windows, and start/stop rows

BETWEEN_WINDOWS = phrase(
    "period_between_windows",
    "is after an end of the unit's observation and before its next start. Correct the one or the other.",
    "es posterior a un fin de la observación de la unidad y anterior al siguiente inicio. Corrija uno de los dos.",
)
STRETCH_WITHOUT_START = phrase(
    "period_stretch_without_start",
    "is empty, but other rows each have their own start. Fill it in.",
    "está vacía, pero las demás filas tienen cada una su inicio. Complétela.",
)
STARTS_AFTER_STOP = phrase(
    "period_starts_after_stop",
    "is after the time at which its row stops. Check both.",
    "es posterior al momento en que acaba su fila. Revise ambos.",
)
STRETCHES_OVERLAP = phrase(
    "period_stretches_overlap",
    "is before the stop of another row of the same unit. A unit's stretches must not overlap: correct one.",
    "es anterior al fin de otra fila de la misma unidad. Los tramos de una unidad no deben solaparse: corrija uno.",
)
