"""A log with its register: the classes of a fleet, and its units."""

from fleetlife.core.notices import error, note, phrase, warning

# Options

NEEDS_FILE = error(
    "fleet_needs_file", "is for {option}. Add that, or remove this.", "es para {option}. Añádala, o quite esta opción."
)
NO_SUCH_CLASS = error(
    "fleet_no_such_class", 'there is no class "{name}". {hint}', "no existe la clase «{name}». {hint}"
)
REGISTER_NEEDS_LOG = error(
    "fleet_register_needs_log",
    "goes with a log of events, and not with lifetimes. Remove it, or give --kind events.",
    "acompaña a un registro de eventos, no a tiempos de vida. Quite esta opción, o indique --kind events.",
)

# The register

IS_A_REGISTER = error(
    "fleet_is_a_register",
    "looks like a register of units, and tells of no failure. Give it as --register, after a log of work orders. If "
    "each row is a life that ended in failure, give --kind lifetimes.",
    "parece un inventario de unidades, y no habla de ningún fallo. Indíquelo con --register, tras un registro de "
    "órdenes de trabajo. Si cada fila es una vida que terminó en fallo, indique --kind lifetimes.",
)
UNIT_NAMES = phrase("fleet_unit_names", "the units' names", "los nombres de las unidades")
NO_NAME = error(
    "fleet_no_name",
    "{where}: is empty. Give the unit the name that it has in the log, or remove the row.",
    "{where}: está vacía. Ponga el nombre que la unidad tiene en el registro de trabajos, o quite la fila.",
)
NAMED_TWICE = error(
    "fleet_named_twice",
    '{where}: "{name}" is also in row {row}, so its orders could be either\'s. Remove one row, or rename one unit.',
    "{where}: «{name}» está también en la fila {row}, y sus órdenes podrían ser de cualquiera. Quite una fila, o "
    "cambie un nombre.",
)
NEGATIVE = error("fleet_negative", "{where}: is below zero. Correct it.", "{where}: es menor que cero. Corríjalo.")
SEVERAL_IN_A_ROW = error(
    "fleet_several_in_a_row",
    "{where}: is not 1, and a log's orders need a row for each unit. Give each its own, or ignore the column with "
    "{option}.",
    "{where}: no es 1, y las órdenes necesitan una fila por unidad. Dé a cada una la suya, u omita la columna con "
    "{option}.",
)
NO_UNIT_MATCHES = error(
    "fleet_no_unit_matches",
    "has none of the log's units. The log has {logged}, and the register {registered}. Name the column that has the "
    "log's names with {option}.",
    "no tiene ninguna unidad del registro de trabajos, que nombra {logged}, mientras que el inventario nombra "
    "{registered}. Indique la columna con esos nombres mediante {option}.",
)
SPELT_OTHERWISE = warning(
    "fleet_spelt_otherwise",
    "spells some names otherwise than the log. They are taken for the same units: {pairs}.",
    "escribe algunos nombres de otro modo que el registro de trabajos. Se toman por las mismas unidades: {pairs}.",
)
NOT_IN_REGISTER = warning(
    "fleet_not_in_register",
    "has records of units that {register} lacks: {units}. They are taken to be out of service. Add each to the "
    "register, with the date of its sale if it was sold, or correct its name.",
    "tiene datos de unidades que faltan en {register}: {units}. Se consideran fuera de servicio. Añada cada una al "
    "inventario, con su fecha de baja si se vendió, o corrija su nombre.",
)
BOUGHT_AFTER_FIRST_ORDER = error(
    "fleet_bought_after_first_order",
    '{where}: "{name}" was bought on {bought}, after its first order, of {day} ({order}). Correct one of the dates, '
    "or leave out the orders before a purchase with --skip-bad-rows.",
    "{where}: «{name}» se compró el {bought}, después de su primera orden, del {day} ({order}). Corrija una de las "
    "fechas, o descarte las órdenes anteriores a la compra con --skip-bad-rows.",
)
LIKEWISE = phrase("fleet_likewise", "The same holds for {units}.", "Lo mismo ocurre con {units}.")
BEFORE_PURCHASE = phrase(
    "fleet_before_purchase", "it is dated before its unit's purchase", "es anterior a la compra de su unidad"
)
EARLY_ORDERS_LEFT_OUT = warning(
    "fleet_early_orders_left_out",
    "has orders from before the purchase of {units}. If a purchase date is wrong, so is that unit's age: correct it.",
    "tiene órdenes anteriores a la compra de {units}. Si una fecha de compra está mal, también lo está esa edad: "
    "corríjala.",
)
ORDERS_AFTER_SALE = warning(
    "fleet_orders_after_sale",
    "has orders from after the register retires {units}. Each is taken to have left at its last order. Check the "
    "dates.",
    "tiene órdenes posteriores a la baja de {units} en el inventario. Se toma como baja su última orden. Revise las "
    "fechas.",
)
NEVER_IN_LOG = warning(
    "fleet_never_in_log",
    "has units with no order in the log: {units}. Each counts as a unit that never failed. If the log does not cover "
    "them, leave them out with --register-where.",
    "tiene unidades sin ninguna orden: {units}. Cada una cuenta como una unidad que nunca falló. Si el registro de "
    "trabajos no las abarca, descártelas con --register-where.",
)
NO_ORDER_YET = note(
    "fleet_no_order_yet",
    "has units that have run too little for an order to be expected: {units}. Each counts as one that has not failed.",
    "tiene unidades que han operado demasiado poco para esperar una orden: {units}. Cada una cuenta como una que no "
    "ha fallado.",
)
OWNED_BUT_SILENT = warning(
    "fleet_owned_but_silent",
    "has had no order for implausibly long from {units}, which the register has in service. If they are gone, give "
    "it their dates of sale, or name that column with --register-column retired=HEADER.",
    "lleva un tiempo inverosímil sin órdenes de {units}, que el inventario tiene en servicio. Si ya no están, añada "
    "sus fechas de baja, o indique esa columna con --register-column retired=ENCABEZADO.",
)
BOUGHT_USED = note(
    "fleet_bought_used",
    "has units that were bought used: {units}. Their ages count from when they were built and their records from "
    "their purchase, and their prices are not those of a new unit.",
    "tiene unidades compradas usadas: {units}. Su edad cuenta desde su fabricación y sus datos desde su compra, y sus "
    "precios no se toman por los de una nueva.",
)
NOT_OBSERVED = warning(
    "fleet_not_observed",
    "does not say how long these units with no order ran, so the fit leaves them out: {units}. Give their meters, or "
    "their dates of purchase and sale.",
    "no dice cuánto operaron estas unidades sin órdenes, así que el ajuste las omite: {units}. Indique sus "
    "contadores, o sus fechas de compra y de baja.",
)
NO_PURCHASE_DATE = warning(
    "fleet_no_purchase_date",
    "has no purchase date or age for {units}, so only the log tells their ages. Add them, or name their column with "
    "--register-column purchased=HEADER.",
    "no tiene fecha de compra ni edad de {units}, así que su edad sale solo de las órdenes. Añádalas, o indique su "
    "columna con --register-column purchased=ENCABEZADO.",
)
NOT_YET_BOUGHT = warning(
    "fleet_not_yet_bought",
    "has units that are not yet bought, and so not in service: {units}. Check their dates, or give a later --as-of.",
    "tiene unidades aún no compradas, que no están en servicio: {units}. Revise sus fechas, o indique un --as-of "
    "posterior.",
)
RUNS_TO_THE_REGISTER = warning(
    "fleet_runs_to_the_register",
    "the log has no dates, so it is taken to run up to the register's meters and ages, as of {day}. If it stops "
    "earlier, give --as-of, or --end for each unit.",
    "las órdenes no tienen fecha, así que se supone que llegan hasta los contadores y las edades del inventario, a "
    "{day}. Si terminan antes, indique --as-of, o --end para cada unidad.",
)
CURRENCIES_DIFFER = warning(
    "fleet_currencies_differ",
    "The files seem to be in different currencies ({files:; }), and no amount was converted. Convert them to one.",
    "Los archivos parecen estar en monedas distintas ({files:; }), y no se convirtió ningún importe. Conviértalos a "
    "una sola.",
)

# Meters

METER_BEHIND_LOG = warning(
    "fleet_meter_behind_log",
    "has a lower meter or age than the log's last for {units}. The log's is used. Check for a meter that was replaced.",
    "da un contador o una edad menor que la última de las órdenes para {units}. Se usa la de las órdenes. Compruebe "
    "si se cambió el contador.",
)
METERS_FAR_AHEAD = warning(
    "fleet_meters_far_ahead",
    "the meters of {units} are far ahead of the log's for {day}, and all that use counts as free of failures. Correct "
    "any that is mistyped. If they were read later, give that day with --as-of.",
    "los contadores de {units} van muy por delante de los de las órdenes para el {day}, y todo ese uso cuenta como "
    "libre de fallos. Corrija los mal escritos. Si se leyeron después, indique ese día con --as-of.",
)
SEEM_BOUGHT_USED = warning(
    "fleet_seem_bought_used",
    "the meters of {units} were high soon after their purchase, and all that use counts as free of failures. If they "
    'were bought used, add a column "Year built" to the register.',
    "los contadores de {units} eran altos poco después de su compra, y todo ese uso cuenta como libre de fallos. Si "
    "se compraron usadas, añada al inventario una columna «Año de fabricación».",
)
METERS_AT_OPENING = warning(
    "fleet_meters_at_opening",
    "seems to begin on {start}, long after some units were bought. Each of those is observed from its meter on that "
    "day, as even use would have it.",
    "parece empezar el {start}, mucho después de la compra de algunas unidades. Cada una se observa desde el contador "
    "que tendría ese día con un uso uniforme.",
)

# Classes

TOO_MANY_CLASSES = error(
    "fleet_too_many_classes",
    '"{header}" has {count:,} classes, and the limit is {limit:,}. Choose a coarser column with --by HEADER, or give '
    "--by none.",
    "«{header}» tiene {count:,} clases, y el límite es {limit:,}. Elija una columna más general con --by ENCABEZADO, "
    "o indique --by none.",
)
NO_CLASS = phrase("fleet_no_class", "has no class. Give it one.", "no tiene clase. Indíquela.")
CLASS_CHANGES = phrase(
    "fleet_class_changes",
    "is not the class that its unit has in other rows. Correct it, or give --by a column that describes the unit and "
    "not the job.",
    "no es la clase que su unidad tiene en otras filas. Corríjala, o dé a --by una columna que describa la unidad y "
    "no el trabajo.",
)
IN_NO_CLASS = warning(
    "fleet_in_no_class",
    "nothing gives the class of {units}, so no class's fit has their records and the scenario leaves them out. Give "
    "each its type in the register.",
    "nada indica la clase de {units}, así que sus datos no entran en el ajuste de ninguna clase ni en el escenario. "
    "Indique el tipo de cada una en el inventario.",
)
BORROWS = warning(
    "fleet_borrows",
    "The class has too few failures ({failures:d}) for a law of its own, so it borrows its shape, and in part its "
    "rate, from {classes}. Its life is a rough guide.",
    "La clase tiene muy pocos fallos ({failures:d}) para una ley propia, así que toma prestada la forma, y en parte "
    "la tasa, de {classes}. Su vida es solo orientativa.",
)
BORROWS_USE = warning(
    "fleet_borrows_use",
    "Nothing tells the class's use in a year, so it takes the whole fleet's {use:,.0f}. Give its meters in the "
    "register, or --hours-per-year CLASS=N or --use-per-year CLASS=N.",
    "Nada indica el uso anual de la clase, así que toma el de toda la flota, {use:,.0f}. Indique sus contadores en el "
    "inventario, o --hours-per-year CLASE=N o --use-per-year CLASE=N.",
)
BORROWS_COST = warning(
    "fleet_borrows_cost",
    "The class has no failure with a cost, so it borrows the whole fleet's mean of {cost:,.0f}. Put a better figure "
    "in the scenario.",
    "La clase no tiene ningún fallo con coste, así que toma prestada la media de toda la flota, {cost:,.0f}. Ponga "
    "una cifra mejor en el escenario.",
)

# The scenario

NEEDS_CLASS_PRICE = phrase(
    "fleet_needs_class_price",
    "the price of {classes} (in the register, or as {option})",
    "el precio de {classes} (en el inventario, o como {option})",
)
ONE_PRICE_FOR_ALL = warning(
    "fleet_one_price_for_all",
    "is taken for every class. To price one alone, give --price CLASS=AMOUNT.",
    "se aplica a todas las clases. Para una sola, indique --price CLASE=IMPORTE.",
)
STALE_PRICE = warning(
    "fleet_stale_price",
    "Its price is what was paid up to {day}, and too low a price shortens the life. Give today's with --price, or "
    "give --inflation.",
    "Su precio es el que se pagó hasta el {day}, y un precio bajo acorta la vida. Indique el de hoy con --price, o "
    "indique --inflation.",
)
UNLIKE_PRICES = warning(
    "fleet_unlike_prices",
    "Its latest units cost from {low:,.0f} to {high:,.0f}, so it may mix unlike machines. The scenario has the "
    "median. Split it with --by, or give --price.",
    "Sus últimas unidades costaron de {low:,.0f} a {high:,.0f}, así que quizá mezcle máquinas distintas. El escenario "
    "lleva la mediana. Sepárelas con --by, o indique --price.",
)
TAKEN_AS_GONE = warning(
    "fleet_taken_as_gone",
    "The records of these units end early, so the scenario does not have them in service: {units}. A --register "
    "settles which are owned.",
    "Los datos de estas unidades terminan antes, así que el escenario no las tiene en servicio: {units}. Con "
    "--register queda claro cuáles se poseen.",
)
CLASSES_GONE = warning(
    "fleet_classes_gone",
    "No unit of {classes} is in service, so the scenario has no such asset.",
    "Ninguna unidad de {classes} está en servicio, así que el escenario no tiene ese activo.",
)
TOO_MANY_TO_LIST = warning(
    "fleet_too_many_to_list",
    "A scenario cannot list over {limit:,} units, so this one has a single new unit of each asset. Fit a part of the "
    "fleet with --where.",
    "Un escenario no puede enumerar más de {limit:,} unidades, así que este lleva una sola unidad nueva de cada "
    "activo. Ajuste una parte de la flota con --where.",
)
NO_AGE_NOT_LISTED = warning(
    "fleet_no_age_not_listed",
    "Nothing tells the age of {units}, so the scenario leaves them out. Add their purchase dates to the register.",
    "Nada indica la edad de {units}, así que el escenario las omite. Añada sus fechas de compra al inventario.",
)
AGE_FROM_METER = note(
    "fleet_age_from_meter",
    "The ages of {units} are their meters over the usual use in a year. A --register with purchase dates gives the "
    "true ones.",
    "La edad de {units} es su contador entre el uso anual habitual. Un --register con fechas de compra da la "
    "verdadera.",
)
METER_UNLIKE_AGE = warning(
    "fleet_meter_unlike_age",
    "The meters of {units} are far from what is usual at their ages. The fit went by age, so the scenario gives them "
    "the usual hours. Check the meters.",
    "Los contadores de {units} están lejos de lo habitual a su edad. El ajuste se hizo por edad, así que el escenario "
    "les da las horas habituales. Revise los contadores.",
)
MORE_HOURS_THAN_AGE = warning(
    "fleet_more_hours_than_age",
    "The use of {units} is more than their ages allow, and the scenario cuts it to that. For a unit that was bought "
    "used, give the date on which it was new.",
    "El uso de {units} es mayor de lo que permite su edad, y el escenario lo recorta. Para una unidad comprada usada, "
    "indique la fecha en que era nueva.",
)
OVERHAULS_NOT_LOGGED = warning(
    "fleet_overhauls_not_logged",
    "The register has overhauls of {units}, but the log has none, so wear was fitted from new and the scenario takes "
    "none off for them. To credit them, add them to the log.",
    "El inventario tiene mantenimientos mayores de {units}, pero las órdenes no, así que el desgaste se ajustó desde "
    "nuevas y el escenario no les descuenta nada. Para que cuenten, añádalos a las órdenes.",
)
NO_LIFE = warning(
    "fleet_no_life",
    "These records give no economic life within {years:d} years: at this price, the costs in the log do not rise "
    "enough with age for a new unit to pay. Downtime, lost output or repairs that the log lacks could change that.",
    "Estos datos no dan una vida económica en {years:d} años: con este precio, los costes registrados no suben lo "
    "bastante con la edad para que compense una unidad nueva. Las paradas, la producción perdida o las reparaciones "
    "no registradas podrían cambiarlo.",
)
UNCERTAINTY_CUT = warning(
    "fleet_uncertainty_cut",
    "A scenario takes {limit:d} uncertain inputs, so the {count:d} with the least money on them are fixed at their "
    "estimates, and a run's bands are a little narrow.",
    "Un escenario admite {limit:d} entradas inciertas, así que las {count:d} de menor peso económico quedan fijas en "
    "su estimación, y las bandas de una simulación salen algo estrechas.",
)
VALUES_TOO_HIGH = warning(
    "fleet_values_too_high",
    "{units}: a market value of over {times} times the price of a new unit was left out. Check it.",
    "{units}: se descartó un valor de mercado de más de {times} veces el precio de una unidad nueva. Compruébelo.",
)
VALUES_UNUSED = warning(
    "fleet_values_unused",
    "The market values of {units} are not used, since they are no lower than the price of a new unit. Check both.",
    "No se usan los valores de mercado de {units}, porque no son menores que el precio de una unidad nueva. "
    "Compruebe ambos.",
)
