"""Fitting models and costs to records, and drafting a scenario from them."""

from fleetlife.core.notices import error, note, phrase, warning

# Options

NOT_A_DRAFT_NAME = error(
    "fit_not_a_draft_name",
    "must be the name of a file to write, such as fleet.toml.",
    "debe ser el nombre del archivo que se va a escribir, como flota.toml.",
)
PRICE_DATE_ALONE = error(
    "fit_price_date_alone",
    "needs --inflation, the rate at which to bring costs to that date.",
    "necesita --inflation, la tasa con la que llevar los costes a esa fecha.",
)
OPTION_NEEDS_SCENARIO = error(
    "fit_option_needs_scenario",
    "is for the scenario. Add --scenario OUT.toml, or remove it.",
    "es para el escenario. Añada --scenario SALIDA.toml, o quite esta opción.",
)

# Models

NO_SHAPE_FITS = error(
    "fit_no_shape_fits",
    "no shape fits these {failures:,.0f} failures, which all lie at one end of the observed ages. Add each unit's end"
    " of observation, or more failures, and check how the times were read (--times).",
    "ninguna forma se ajusta a estos {failures:,.0f} fallos, que están todos en un extremo de las edades observadas. "
    "Añada el fin de la observación de cada unidad, o más fallos, y revise cómo se leyeron los tiempos (--times).",
)
NO_FAILURES = error(
    "fit_no_failures",
    "has no failures, and it takes at least two to tell whether failures come faster with age.",
    "no tiene fallos, y hacen falta al menos dos para saber si se aceleran con la edad.",
)
ONE_FAILURE = error(
    "fit_one_failure",
    "has only one failure, and it takes at least two to tell whether failures come faster with age.",
    "tiene un solo fallo, y hacen falta al menos dos para saber si se aceleran con la edad.",
)
LEAST_MEAN_TIME = phrase(
    "fit_least_mean_time",
    "At a constant rate, {exposure:.6g} {unit} of observation put the mean time between failures above {bound:.4g} "
    "(the lower {percent:g}% bound).",
    "Con una tasa constante, {exposure:.6g} {unit} de observación sitúan el tiempo medio entre fallos por encima de "
    "{bound:.4g} (límite inferior del {percent:g} %).",
)
TIME_UNITS = phrase("fit_time_units", "time units", "unidades de tiempo")
ADD_RECORDS = phrase(
    "fit_add_records",
    "Add the records of similar units, or of a longer period.",
    "Añada los registros de unidades semejantes, o de un periodo más largo.",
)
FEW_FAILURES = warning(
    "fit_few_failures",
    "With only {failures:d} failures the estimates are rough, and the shape tends to come out too high.",
    "Con solo {failures:d} fallos, las estimaciones son imprecisas y la forma tiende a salir demasiado alta.",
)
UNITS_DIFFER = warning(
    "fit_units_differ",
    "The units differ more than chance allows (their counts vary {dispersion:.3g} times as much), so the bounds and "
    "p-values are too sure. See the table of units, and fit like units together with --unit.",
    "Las unidades difieren más de lo que explica el azar (sus fallos varían {dispersion:.3g} veces más), así que los "
    "límites y los valores p son demasiado seguros. Vea la tabla de unidades, y agrupe las semejantes con --unit.",
)
UNITS_UNLIKE = note(
    "fit_units_unlike",
    "The units differ more than chance allows: their rates of failure vary by about {spread:.0%}. The power law's "
    "bounds allow for that, and a scenario gives each unit its own factor.",
    "Las unidades difieren más de lo que explica el azar: sus tasas de fallo varían cerca de un {spread:.0%}. Los "
    "límites de la ley de potencia lo tienen en cuenta, y un escenario da a cada unidad su propio factor.",
)
NO_BEST_FIT = note(
    "fit_no_best_fit",
    "The {model} has no best fit to these lives, and is left out.",
    "La {model} no tiene ajuste óptimo con estas vidas, y se omite.",
)
NO_BEST_SHAPE = warning(
    "fit_no_best_shape",
    "No shape fits best: the likelihood only grows as the shape goes to 0 or without limit. So that model is left "
    "out, and a scenario gets a constant rate.",
    "Ninguna forma ajusta mejor: la verosimilitud no deja de crecer cuando la forma tiende a 0 o a infinito. Se omite"
    " ese modelo, y un escenario lleva una tasa constante.",
)
KIJIMA_LATE_ENTRY = note(
    "fit_kijima_late_entry",
    "The Kijima models were not fitted: they need each unit's repairs from new, and some units entered observation "
    "late.",
    "No se ajustaron los modelos de Kijima: necesitan todas las reparaciones de cada unidad, y algunas entraron tarde"
    " en observación.",
)
KIJIMA_FEW_REPAIRS = note(
    "fit_kijima_few_repairs",
    "The Kijima models were not fitted: too few repairs were followed by more running.",
    "No se ajustaron los modelos de Kijima: hay muy pocas reparaciones seguidas de más operación.",
)
KIJIMA_LONG_LOG = note(
    "fit_kijima_long_log",
    "The Kijima models were not fitted: they are slow on so long a log; --kijima fits them all the same.",
    "No se ajustaron los modelos de Kijima: son lentos con un registro tan largo; --kijima los ajusta de todos modos.",
)
KIJIMA_TIED_FAILURES = warning(
    "fit_kijima_tied_failures",
    "{share:.0%} of the failures share their time with the unit's previous one. The Kijima models mistake such "
    "bunching for an effect of repair, so they are not ranked or plotted, and should not be relied on.",
    "El {share:.0%} de los fallos coincide en el tiempo con el anterior de su unidad. Los modelos de Kijima confunden"
    " eso con un efecto de la reparación, así que no se comparan ni se dibujan, y no son de fiar.",
)
KIJIMA_NOT_RANKED = note(
    "fit_kijima_not_ranked",
    "With fewer than {fewest:d} failures the Kijima models can fit by chance, so they are not ranked or plotted.",
    "Con menos de {fewest:d} fallos, los modelos de Kijima pueden ajustar por azar, así que no se comparan ni se "
    "dibujan.",
)

# Costs

SEVERAL_CURRENCIES = error(
    "fit_several_currencies",
    '"{header}" puts the costs in several currencies ({currencies}). Convert them to one, or ignore costs with '
    "{option}.",
    "«{header}» pone los costes en varias monedas ({currencies}). Conviértalos a una sola, o ignore los costes con "
    "{option}.",
)
ADD_OR_IGNORE_COSTS = phrase(
    "fit_add_or_ignore_costs",
    "To add them up, name each; to ignore costs, give --column cost=none.",
    "Para sumarlas, indique cada una; para ignorar los costes, indique --column cost=none.",
)
COSTS_ONLY_RISE = warning(
    "fit_costs_only_rise",
    '"{header}" rises from each job of a unit to its next, as a running total does, yet each counts as the cost of one '
    "job. If it is a total, replace it with the jobs' own costs.",
    "«{header}» sube de cada trabajo de una unidad al siguiente, como un total acumulado, pero cada valor cuenta como "
    "el coste de un trabajo. Si es un acumulado, sustitúyalo por el coste de cada trabajo.",
)
IMPOSSIBLE_COST = phrase(
    "fit_impossible_cost",
    "is no cost that a job could have. Correct it.",
    "no es un coste posible para un trabajo. Corríjalo.",
)
COST_WITHOUT_DATE = phrase(
    "fit_cost_without_date",
    "is not a date, and --inflation needs one for each cost. Correct it.",
    "no es una fecha, y --inflation necesita una para cada coste. Corríjala.",
)
COST_DATE_TOO_FAR = phrase(
    "fit_cost_date_too_far",
    "is so far off that --inflation compounds past all meaning.",
    "queda tan lejos que --inflation se acumula hasta perder todo sentido.",
)
UNIT_TOO_OLD = error(
    "fit_unit_too_old",
    "its oldest unit would be {years:,.0f} years old. Check the times, --time-unit and --hours-per-year.",
    "su unidad más antigua tendría {years:,.0f} años. Revise los tiempos, --time-unit y --hours-per-year.",
)
NO_COSTS = warning(
    "fit_no_costs",
    'no job has a number under "{header}", so costs are left out.',
    "ningún trabajo tiene cifra en «{header}», así que no hay costes.",
)
COSTS_WITHOUT_DATES = warning(
    "fit_costs_without_dates",
    "has no dates, so its costs are as written and --inflation does not change them.",
    "no tiene fechas, así que --inflation no cambia sus costes.",
)
NO_YEARLY_COSTS = note(
    "fit_no_yearly_costs",
    "For yearly costs by age, give {option}.",
    "Para obtener los costes anuales por edad, indique {option}.",
)

# Rows with doubtful costs: the reason that is listed beside each, and the warning about them all

UNREADABLE_COST = phrase("fit_unreadable_cost", "a broken line or unreadable cost", "línea rota o coste ilegible")
UNREADABLE_COSTS_AVERAGED = warning(
    "fit_unreadable_costs_averaged",
    '{rows}: a broken line or unreadable cost. The cost reads "{text}". Each counts as an event of the mean cost.',
    "{rows}: línea rota o coste ilegible. El coste dice «{text}». Cada una cuenta como un evento de coste medio.",
)
MISSING_COST = phrase("fit_missing_cost", "no cost", "sin coste")
MISSING_COSTS_AVERAGED = warning(
    "fit_missing_costs_averaged",
    "{rows}: no cost. Each counts as an event of the mean cost.",
    "{rows}: sin coste. Cada una cuenta como un evento de coste medio.",
)
NO_COST_OF_ITS_KIND = phrase(
    "fit_no_cost_of_its_kind", "no cost, like every job of its kind", "sin coste, como todos los trabajos de su tipo"
)
KIND_WITHOUT_COSTS = warning(
    "fit_kind_without_costs",
    "{rows}: no cost, like every job of that kind, so the yearly costs leave those jobs out. Fill in at least a few.",
    "{rows}: sin coste, como todos los trabajos de ese tipo, así que los costes anuales los omiten. Rellene al menos "
    "algunos.",
)
NEGATIVE_COST = phrase("fit_negative_cost", "a negative cost", "coste negativo")
NEGATIVE_COSTS_CREDITED = warning(
    "fit_negative_costs_credited",
    "{rows}: a negative cost. Each counts as an event, and its cost as a credit.",
    "{rows}: coste negativo. Cada una cuenta como un evento, y su coste como un abono.",
)
ZERO_COST = phrase("fit_zero_cost", "a cost of zero", "coste cero")
ZERO_COSTS_COUNTED = warning(
    "fit_zero_costs_counted",
    "{rows}: a cost of zero. Each counts as free, which lowers the mean if it was not.",
    "{rows}: coste cero. Cada una cuenta como gratuita, lo que baja la media si no lo fue.",
)

# The drafted scenario

DRAFT_NEEDS_OPTIONS = error(
    "fit_draft_needs_options",
    "--scenario needs what {source} cannot tell: {options}.",
    "--scenario necesita datos que {source} no da: {options}.",
)
NEEDS_PRICE = phrase("fit_needs_price", "--price (of a new unit)", "--price (de una unidad nueva)")
NEEDS_RATE = phrase("fit_needs_rate", "--rate (the discount rate)", "--rate (la tasa de descuento)")
NEEDS_FAILURE_COST = phrase(
    "fit_needs_failure_cost", "--failure-cost (the mean cost of one)", "--failure-cost (el coste medio de un fallo)"
)
NO_SUCH_FIT = error("fit_no_such_fit", "there is no such fit.", "no existe ese ajuste.")
KIJIMA_NEEDS_LOG = phrase(
    "fit_kijima_needs_log", "It is fitted to event logs only.", "Solo se ajusta a registros de eventos."
)
LAW_TOO_UNCERTAIN = error(
    "fit_law_too_uncertain",
    "the shape and scale of {path} are too uncertain to simulate. Give --model constant.",
    "la forma y la escala de {path} son demasiado inciertas para simularlas. Indique --model constant.",
)
DRAFT_DOES_NOT_RUN = error(
    "fit_draft_does_not_run",
    "the fit and the options make no scenario that runs. Check their units.",
    "el ajuste y las opciones no dan un escenario que se pueda ejecutar. Revise sus unidades de medida.",
)
KIJIMA_FITS_BETTER = warning(
    "fit_kijima_fits_better",
    "The scenario has the power law, but imperfect repair fits better: try --model {model}.",
    "El escenario usa la ley de potencia, pero la reparación imperfecta ajusta mejor: pruebe --model {model}.",
)
DRAFT_WITHOUT_AGES = warning(
    "fit_draft_without_ages",
    "The units' ages are unknown, so neither the scenario nor yearly_costs.csv can say when to replace them. Give "
    "purchase dates in a --register, in a column or as --in-service UNIT=DATE, and fit again.",
    "No se conoce la edad de las unidades, así que ni el escenario ni yearly_costs.csv pueden decir cuándo "
    "reemplazarlas. Dé las fechas de compra en un --register, en una columna o con --in-service UNIDAD=FECHA, y "
    "repita el ajuste.",
)
DRAFT_IS_CONSTANT = phrase(
    "fit_draft_is_constant",
    "Until then the scenario has a constant rate of failure.",
    "Mientras tanto, el escenario lleva una tasa de fallos constante.",
)
DRAFT_WEAR_NOT_SHOWN = warning(
    "fit_draft_wear_not_shown",
    "The scenario wears out with a shape of {shape:.3g}, but the units' own records do not establish wear, so a life "
    "from it may be too short. Compare with --model constant.",
    "El escenario se desgasta con una forma de {shape:.3g}, pero los registros de cada unidad no demuestran desgaste,"
    " así que la vida que dé puede ser demasiado corta. Compare con --model constant.",
)
SHAPE_VERY_UNCERTAIN = warning(
    "fit_shape_very_uncertain",
    "{path} is so uncertain that a few extreme draws will rule the mean of a run.",
    "{path} es tan incierta que unos pocos valores extremos dominarán la media de una simulación.",
)
SHAPE_OF_MODE = phrase(
    "fit_shape_of_mode", 'The shape of the failure mode "{mode}"', "La forma del modo de fallo «{mode}»"
)
SHAPE_OF_FAILURES = phrase("fit_shape_of_failures", "The shape of the failure law", "La forma de la ley de fallos")
OVERHAULS_WITHOUT_COST = warning(
    "fit_overhauls_without_cost",
    "The log has overhauls but not their cost, so the scenario has none and ages further than the log's units did. "
    "Give --overhaul-cost.",
    "El registro tiene mantenimientos mayores pero no su coste, así que el escenario no los incluye y envejece más "
    "que las unidades registradas. Indique --overhaul-cost.",
)
