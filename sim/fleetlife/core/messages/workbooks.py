"""What a spreadsheet's formulas, formats and hidden rows do to a table."""

from fleetlife.core.notices import error, warning

UNSAVED_FORMULA = error(
    "unsaved_formula",
    "{where}: is a formula whose value was never stored. Open the workbook in a spreadsheet, recalculate it and save "
    "it.",
    "{where}: es una fórmula cuyo valor nunca se guardó. Abra el libro en una hoja de cálculo, recalcúlelo y guárdelo.",
)
UNSAVED_FORMULAS = warning(
    "unsaved_formulas",
    '"{header}" has formulas whose values were never stored, in {rows}. To use them, open the workbook in a '
    "spreadsheet, recalculate it and save it.",
    "«{header}» tiene fórmulas cuyo valor nunca se guardó, en {rows}. Para usarlas, abra el libro en una hoja de "
    "cálculo, recalcúlelo y guárdelo.",
)
HIDDEN_ROWS = warning(
    "hidden_rows_read",
    "the sheet hides {rows}, which are read like the rest. To leave them out, delete them or give {option}.",
    "la hoja oculta {rows}, que se leen como las demás. Para descartarlas, bórrelas o indique {option}.",
)
HOURS_AS_TIMES = warning(
    "hours_formatted_as_times",
    '"{header}" is formatted as a time, and is read as hours: the first is {hours:,.2f}.',
    "«{header}» tiene formato de hora, y se lee como horas: el primer valor es {hours:,.2f}.",
)
NUMBERS_AS_DATES = warning(
    "numbers_formatted_as_dates",
    '"{header}" is formatted as a date, and is read as the numbers behind it: the first is {number:,.10g}.',
    "«{header}» tiene formato de fecha, y se leen los números que hay detrás: el primero es {number:,.10g}.",
)
YEARS_AS_DATES = warning(
    "years_formatted_as_dates",
    '"{header}" has years formatted as dates: {shown} is read as the year {year}.',
    "«{header}» tiene años con formato de fecha: {shown} se lee como el año {year}.",
)
HIDDEN_COLUMNS = warning(
    "hidden_columns_read",
    "the hidden column {headers} is read like the rest. If another has the right values, name it with {option}.",
    "la columna oculta {headers} se lee como las demás. Si los valores están en otra, indíquela con {option}.",
)
