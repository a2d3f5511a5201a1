"""A table of cost by unit and year."""

from fleetlife.core.notices import error, note, phrase, warning

# Reading

TAKEN_AS_COSTS = note(
    "unit_years_taken_as_costs",
    "was read as a table of cost by unit and year. If its rows are single jobs, give --kind events.",
    "se leyó como una tabla de coste por unidad y año. Si sus filas son trabajos sueltos, indique --kind events.",
)
NOT_FOR_COSTS = error(
    "unit_years_not_for_costs",
    "is for a log of failures, and this is a table of cost by unit and year. Remove it, or give --kind events.",
    "es para un registro de fallos, y esta es una tabla de coste por unidad y año. Quítela, o indique --kind events.",
)
OF_UNITS = phrase("unit_years_of_units", "the units' names", "los nombres de las unidades")
OF_COSTS = phrase("unit_years_of_costs", "each unit's cost in a year", "el coste de cada unidad en un año")
OF_YEARS = phrase("unit_years_of_years", "the year of each cost", "el año de cada coste")
OF_AGES = phrase(
    "unit_years_of_ages",
    "the units' purchase dates, or else their ages or meters",
    "las fechas de compra de las unidades, o bien sus edades o contadores",
)
NOT_A_NUMBER = error(
    "unit_years_not_a_number",
    '{where}: "{text}" cannot be read. Correct it or empty the cell, or give --skip-bad-rows.',
    '{where}: no se puede leer "{text}". Corríjalo o vacíe la celda, o indique --skip-bad-rows.',
)
IMPOSSIBLE = error(
    "unit_years_impossible",
    '{where}: "{text}" is not a possible value. Correct it or empty the cell, or give --skip-bad-rows.',
    '{where}: "{text}" no es un valor posible. Corríjalo o vacíe la celda, o indique --skip-bad-rows.',
)
REPEATED_YEAR = error(
    "unit_years_repeated",
    '{where} repeats a year of "{unit}". Give each unit one row for a year, with its costs added up.',
    '{where} repite un año de "{unit}". Dé a cada unidad una fila por año, con sus costes sumados.',
)
TWO_VALUES = error(
    "unit_years_two_values",
    '{where} differs from the other rows of "{unit}". Make them agree.',
    '{where} difiere de las demás filas de "{unit}". Haga que coincidan.',
)
TOO_FEW = error(
    "unit_years_too_few",
    "has {count} usable yearly {count:cost|costs}, and at least {least} that add up to more than 0 are needed.",
    "tiene {count} {count:coste anual utilizable|costes anuales utilizables}, y hacen falta al menos {least} que sumen "
    "más de 0.",
)
TOO_MANY_CLASSES = error(
    "unit_years_too_many_classes",
    "has {count:,} classes, and the most is {limit}. Choose a coarser column with --by, or --by none.",
    "tiene {count:,} clases, y el máximo es {limit}. Elija una columna más general con --by, o --by none.",
)
COSTS_ADDED = warning(
    "unit_years_costs_added",
    "The cost is the sum of {headers}. To choose others, give {option}.",
    "El coste es la suma de {headers}. Para elegir otras, indique {option}.",
)
TAKEN_AS_METER = warning(
    "unit_years_taken_as_meter",
    '"{header}" rises with age, and was read as a meter since new. If it is the use in the year, give {option}.',
    '"{header}" sube con la edad, y se leyó como un contador desde nueva. Si es el uso del año, indique {option}.',
)
TAKEN_AS_USE = warning(
    "unit_years_taken_as_use",
    '"{header}" was read as the use in the year. If it is a meter since new, give {option}.',
    '"{header}" se leyó como el uso del año. Si es un contador desde nueva, indique {option}.',
)
UNLIKE_MEASURES = error(
    "unit_years_unlike_measures",
    '"{use}" and "{meter}" are in different units. Name a pair that agree, or switch one off with {option}.',
    '"{use}" y "{meter}" están en unidades distintas. Indique un par que coincida, o anule una con {option}.',
)
USE_ESTIMATED = warning(
    "unit_years_use_estimated",
    "{rows}: the use in the year is unknown, and was taken as the unit's mean since new. If units run less as they "
    "age, this hides some of the rise in cost. Add a column of yearly use.",
    "{rows}: se desconoce el uso del año, y se tomó la media de la unidad desde nueva. Si las unidades trabajan menos "
    "con la edad, esto oculta parte del aumento del coste. Añada una columna de uso anual.",
)
METER_ESTIMATED = warning(
    "unit_years_meter_estimated",
    "{rows}: the use since new is unknown, and the unit was taken to have run as in its first year in the table. Add a "
    "column of meter readings.",
    "{rows}: se desconoce el uso desde nueva, y se supuso que la unidad trabajó como en su primer año en la tabla. "
    "Añada una columna de lecturas del contador.",
)
METER_BELOW_USE = warning(
    "unit_years_meter_below_use",
    "{rows}: the meter reads less than the use in the year, which was taken as the reading.",
    "{rows}: el contador marca menos que el uso del año, que se tomó como lectura.",
)
NO_USE = warning(
    "unit_years_no_use",
    "Costs were fitted against age, since the table gives no use. If old units run less, their costs rise faster at "
    "equal work than this shows. Add a column of yearly hours or distance.",
    "Los costes se ajustaron a la edad, pues la tabla no da el uso. Si las unidades viejas trabajan menos, a igual "
    "trabajo sus costes suben más de lo que aquí se ve. Añada una columna de horas o distancia anuales.",
)
AGES_FROM_METERS = warning(
    "unit_years_ages_from_meters",
    "The table has no ages, so each unit's is its meter over the mean yearly use. Add purchase dates.",
    "La tabla no tiene edades, así que la de cada unidad es su contador entre el uso anual medio. Añada las fechas de "
    "compra.",
)
CREDITS = warning(
    "unit_years_credits",
    "{rows}: a negative cost counts as a credit.",
    "{rows}: un coste negativo cuenta como un abono.",
)
NO_YEARS_FOR_PRICES = warning(
    "unit_years_no_years_for_prices",
    "The table has no calendar years, so --inflation leaves its costs as they are.",
    "La tabla no tiene años naturales, así que --inflation deja sus costes como están.",
)
LACKS_NAME = phrase("unit_years_lacks_name", "no unit", "sin unidad")
LACKS_YEAR = phrase("unit_years_lacks_year", "no year", "sin año")
LACKS_COST = phrase("unit_years_lacks_cost", "no cost for a year", "sin coste en un año")
LACKS_AGE = phrase("unit_years_lacks_age", "no age or purchase date", "sin edad ni fecha de compra")
LACKS_USE = phrase("unit_years_lacks_use", "neither use nor meter for a year", "sin uso ni contador en un año")
BEFORE_PURCHASE = phrase(
    "unit_years_before_purchase", "a cost in a year before the purchase", "un coste en un año anterior a la compra"
)
UNFINISHED = phrase("unit_years_unfinished", "a year that has not ended", "un año que no ha terminado")
NOT_OWNED_THROUGHOUT = phrase(
    "unit_years_not_owned_throughout",
    "a year for all or part of which the unit was not owned",
    "un año en que la unidad no se poseyó, o solo en parte",
)
ENDS_IN_ZEROS = warning(
    "unit_years_ends_in_zeros",
    "{units}: the last year costs 0, and counts as a year in service. If they were gone, empty those cells, or add a "
    'column "Sold" with the dates.',
    "{units}: el último año cuesta 0, y cuenta como un año en servicio. Si ya no estaban, vacíe esas celdas, o añada "
    "una columna «Fecha de baja».",
)
TAKEN_AS_EMPTY = warning(
    "unit_years_taken_as_empty",
    '{rows}: the cell under "{header}" cannot be used, and was taken as empty.',
    '{rows}: la celda de "{header}" no se puede usar, y se tomó como vacía.',
)

# The fit and its scenario

YEARLY_COST = phrase("unit_years_yearly_cost", "the yearly cost", "el coste anual")
BORROWS = warning(
    "unit_years_borrows",
    "Its {count:,} yearly {count:cost is|costs are} too few to show how cost changes with age, so it takes the whole "
    "fleet's curve at its own level.",
    "Con {count:,} {count:coste anual|costes anuales} no se ve cómo cambia el coste con la edad, así que toma la curva "
    "de toda la flota a su propio nivel.",
)
NO_COSTS = error(
    "unit_years_class_without_costs",
    'The class "{name}" has no usable costs. Add some, or leave its units out with --where or --register-where.',
    'La clase "{name}" no tiene costes utilizables. Añádalos, o excluya sus unidades con --where o --register-where.',
)
NOT_IN_LAST_YEAR = warning(
    "unit_years_not_in_last_year",
    "{units}: no cost in {year}, so taken as gone. Their costs are fitted, but they are not in service.",
    "{units}: sin coste en {year}, así que se dan por retiradas. Sus costes se ajustan, pero no están en servicio.",
)
TOO_MANY_UNITS = error(
    "unit_years_too_many_units",
    "has over {limit:,} units. Choose some with --where.",
    "tiene más de {limit:,} unidades. Elija algunas con --where.",
)
METER_TOO_HIGH = error(
    "unit_years_meter_too_high",
    "{rows}: the meter reads over a thousand years of the yearly use. Check both, and their units.",
    "{rows}: el contador marca más de mil años del uso anual. Revise ambos, y sus unidades.",
)
USE_NOT_IN_TABLE = error(
    "unit_years_use_not_in_table",
    "sets the level use, but the table has no use in that unit to scale the costs by. Hours take --hours-per-year, and "
    "other units --use-per-year.",
    "fija el uso constante, pero la tabla no tiene un uso en esa unidad con el que escalar los costes. Las horas van "
    "con --hours-per-year, y las demás unidades con --use-per-year.",
)
NO_COST_ROWS = warning(
    "unit_years_no_cost_rows",
    "{units}: not in the table of costs, so they take those of their class.",
    "{units}: no están en la tabla de costes, así que toman los de su clase.",
)
ONLY_UNFINISHED = warning(
    "unit_years_only_unfinished",
    "{year} has not ended, but its costs and use were taken as a whole year's. Scale them up, or use the year before.",
    "{year} no ha terminado, pero sus costes y su uso se tomaron como los de un año entero. Escálelos, o use el año "
    "anterior.",
)
NOT_LISTED = warning(
    "unit_years_not_listed",
    "{units}: no age or purchase date, so not among the units in service.",
    "{units}: sin edad ni fecha de compra, así que no figuran entre las unidades en servicio.",
)
IN_NO_CLASS = error(
    "unit_years_in_no_class",
    "gives no class for {units}. Add a column of types to the register, or give --by none.",
    "no da una clase a {units}. Añada una columna de tipos al inventario, o indique --by none.",
)
UNLIKE_SIZES = warning(
    "unit_years_unlike_sizes",
    "The dearest tenth of these units cost {times:,.0f} times what the cheapest do at like ages, so they are not one "
    "kind of machine. A plan would replace the large ones with units of average cost and price. Split them by size "
    "with --by, and give each class its price.",
    "La décima parte más cara de estas unidades cuesta {times:,.0f} veces lo que la más barata a igual edad, así que "
    "no son un mismo tipo de máquina. Un plan reemplazaría las grandes por unidades de coste y precio medios. "
    "Sepárelas por tamaño con --by, y dé a cada clase su precio.",
)

# Totals to date

OF_TOTALS = phrase("of_totals", "costs to date", "costes acumulados")
SPLIT_BY_PRICE = note(
    "unit_years_split_by_price",
    "some units cost far more or less than others of their class and day, and are classes of their own: {classes}. "
    "To keep them together, give --by or --price.",
    "algunas unidades costaron mucho más o menos que otras de su clase y época, y forman clases propias: {classes}. "
    "Para mantenerlas juntas, indique --by o --price.",
)
SPLIT_BY_CAPACITY = note(
    "unit_years_split_by_capacity",
    "some units are far larger or smaller than others of their class, and are classes of their own: {classes}. A "
    "class's --price is that of its median capacity, and other sizes cost in proportion. To keep them together, give "
    "--column capacity=none.",
    "algunas unidades son mucho mayores o menores que otras de su clase, y forman clases propias: {classes}. El "
    "--price de una clase es el de su capacidad mediana, y los demás tamaños cuestan en proporción. Para mantenerlas "
    "juntas, indique --column capacity=none.",
)
NO_CAPACITY = warning(
    "unit_years_no_capacity",
    "{units}: no capacity, so taken to be of the usual size for their class. Fill it in.",
    "{units}: sin capacidad, así que se suponen del tamaño habitual de su clase. Complétela.",
)
OLD_VALUES = warning(
    "unit_years_old_values",
    "{units}: no market value in the table's last year, and the earlier ones are not used. Give today's.",
    "{units}: sin valor de mercado en el último año de la tabla, y los anteriores no se usan. Indique el de hoy.",
)
TOTALS_OR_YEAR = error(
    "totals_or_one_year",
    'has one "{header}" for each unit. If that is all it has cost so far, give --kind totals; if it is one year\'s '
    "cost, --kind costs.",
    "tiene un «{header}» por unidad. Si es todo lo que ha costado hasta hoy, indique --kind totals; si es el coste de "
    "un año, --kind costs.",
)
TOTALS_TO_TODAY = warning(
    "totals_to_today",
    "the totals are taken to run to today, {day}. If they were drawn up earlier, give that day with --as-of.",
    "se supone que los totales llegan hasta hoy, {day}. Si son anteriores, indique su fecha con --as-of.",
)
STRAY_TOTALS = warning(
    "totals_stray",
    "{units}: a cost or a meter over {times} times the usual for its class and age. Those figures are left out, and "
    "the units are judged without them. Check them.",
    "{units}: un coste o un contador más de {times} veces el habitual de su clase y edad. Esas cifras se descartan, y "
    "las unidades se juzgan sin ellas. Compruébelas.",
)
