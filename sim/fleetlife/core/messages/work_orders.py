"""The exports of maintenance systems: their columns, their statuses and the lines of an order."""

from fleetlife.core.notices import error, note, phrase, warning

# Columns

SUBSYSTEMS_NOT_UNITS = warning(
    "log_subsystems_not_units",
    '"{header}" names parts of a machine ({words}), and is not taken for the unit. If each is a unit, give {option}.',
    "«{header}» nombra partes de una máquina ({words}), y no se toma por la unidad. Si cada una es una unidad, indique "
    "{option}.",
)
SUBSYSTEMS_AS_UNITS = warning(
    "log_subsystems_as_units",
    'each value of "{header}" ({words}) is taken as a unit. If they are parts of one machine, give {option}.',
    "cada valor de «{header}» ({words}) se toma como una unidad. Si son partes de una máquina, indique {option}.",
)
DATES_COMPLETED = warning(
    "log_dates_completed",
    '"{header}" is empty in {rows}, so "{other}" gives the date there.',
    "«{header}» está vacía en {rows}, así que ahí se usa la fecha de «{other}».",
)
TALLY_UNUSED = warning(
    "log_tally_unused",
    '"{header}" is not used, so each row of a failure counts once. If it says how many happened then, give {option}.',
    "no se usa «{header}», así que cada fila de fallo cuenta una vez. Si dice cuántos hubo entonces, indique {option}.",
)
TAKEN_AS_COUNTS = warning(
    "log_taken_as_counts",
    '"{header}" is 0 on each end row, and is taken as the number of failures in each row. If it is not, give {option}.',
    "«{header}» vale 0 en cada fila de fin, y se toma por el número de fallos de cada fila. Si no lo es, indique "
    "{option}.",
)
UNITS_ELSEWHERE = error(
    "log_units_elsewhere",
    '{where}: has no value, nor have other rows, though "{header}" has. If that names the units, give {option}. '
    "Otherwise fill them in, or leave those rows out with --skip-bad-rows.",
    "{where}: no tiene valor, ni otras filas, aunque «{header}» sí. Si esa nombra las unidades, indique {option}. Si "
    "no, rellénelas, o descarte esas filas con --skip-bad-rows.",
)
UNITS_NAMED_ONCE = error(
    "log_units_named_once",
    "{where}: has no value, and each unit is named only once, as when merged cells are saved as text. Repeat each "
    "name in the rows that belong to it, or read the workbook itself.",
    "{where}: no tiene valor, y cada unidad se nombra una sola vez, como al guardar celdas combinadas como texto. "
    "Repita cada nombre en las filas que le corresponden, o lea el propio libro.",
)

# Statuses

WORD_AS_FAILURE = warning(
    "log_word_as_failure",
    '"{word}" is taken for a failure, since the other rows say "{survived}". If it is none, no life here has failed.',
    "«{word}» se toma por un fallo, pues las demás filas dicen «{survived}». Si no lo es, ninguna unidad falló.",
)
BLANKS_SURVIVED = warning(
    "log_blanks_survived",
    'a unit with nothing under "{header}" is taken not to have failed. To confirm that, give {option}; if it did '
    'fail, --event "=failure".',
    "se supone que no falló la unidad que no tiene nada en «{header}». Para confirmarlo, indique {option}; si falló, "
    '--event "=failure".',
)
ACCIDENTS_APART = note(
    "log_accidents_apart",
    '{count:,} {count:repair is|repairs are} due to accidents or misuse ("{header}": {words}), and fitted apart as a '
    "level cost. To count them as wear, give {option}.",
    "{count:,} {count:reparación se debe|reparaciones se deben} a accidentes o mal uso («{header}»: {words}), y se "
    "ajustan aparte como un coste constante. Para contarlas como desgaste, indique {option}.",
)
WORDS_BESIDE_CENSORED = error(
    "log_words_beside_censored",
    '{where}: beside "{survived}", it is not clear what is meant by {words}. If they are all failures, give --event '
    '"*=failure". For each that is not, add --event WORD=end.',
    "{where}: junto a «{survived}», no está claro qué significa {words}. Si todas son fallos, indique --event "
    '"*=failure". Por cada una que no lo sea, añada --event PALABRA=end.',
)
LIVES_ALL_FAILED = warning(
    "log_lives_all_failed",
    "each row is taken as the life of a separate unit. If they are the failures of one, give --kind events.",
    "cada fila se toma como la vida de una unidad distinta. Si son los fallos de una sola, indique --kind events.",
)
NOT_BEGUN = phrase("log_order_not_begun", "an order that has not begun", "orden que no ha empezado")
OPEN_ORDERS_COUNTED = warning(
    "log_open_orders_counted",
    "{rows}: an order that has not begun. Each counts, with its cost so far; {option} leaves them out.",
    "{rows}: orden que no ha empezado. Todas cuentan, con su coste hasta ahora; {option} las descarta.",
)

# The lines of an order

FURTHER_LINE = phrase(
    "log_further_line",
    "a further line of a work order, which is one event with its costs added ({option} keeps them apart)",
    "otra línea de una orden de trabajo, que es un solo evento con sus costes sumados ({option} las separa)",
)
ORDER_NUMBERS_REUSED = warning(
    "log_order_numbers_reused",
    '{rows}: the "{header}" of a much earlier row. Each counts as a new event; {option} makes one of each order.',
    "{rows}: mismo «{header}» que una fila muy anterior. Cada una cuenta como otro evento; {option} hace uno de cada "
    "orden.",
)
REPEATED_COST = phrase(
    "log_repeated_cost", "a line that repeats its order's cost", "línea que repite el coste de su orden"
)
REPEATED_COSTS_ADDED = warning(
    "log_repeated_costs_added",
    "{rows}: a line that repeats its order's cost. Each is added; --drop-repeats counts that cost once.",
    "{rows}: línea que repite el coste de su orden. Todas se suman; --drop-repeats cuenta ese coste una vez.",
)
