"""What `life` says: of its options, of keep or replace, of overhauls, of given failures, and of curves."""

from fleetlife.core.notices import error, warning

TABLE_OPTION = error(
    "life_table_option", "is for a cost table. Remove it.", "es para una tabla de costes. Quite la opción."
)
TABLE_OPTION_HAS_KEY = error(
    "life_table_option_has_key",
    "is for a cost table. For a scenario, use --set {setting}.",
    "es para una tabla de costes. Con un escenario, use --set {setting}.",
)
NOT_A_NAME = error("life_not_a_name", "must be a name, not {kind}.", "debe ser un nombre, no {kind}.")
BLANK_NUMBER = error(
    "life_blank_number",
    "cannot be blank. Give a number of 0 or more, with no thousands marks.",
    "no puede quedar en blanco. Indique un número igual o mayor que 0, sin separador de miles.",
)
UNKNOWN_ASSET = error(
    "life_unknown_asset", 'there is no asset "{name}". {hint}', "no hay ningún equipo «{name}». {hint}"
)

SIMULATED_APART = warning(
    "life_simulated_apart",
    "The fleet is large, so each of these types was simulated with the crews and spares to itself: {assets}. Waiting "
    "for other types is left out. To count it, study one type with --asset, or give --replications.",
    "La flota es grande, así que cada uno de estos equipos se simuló con las cuadrillas y los repuestos para él solo: "
    "{assets}. No se cuenta la espera por otros equipos. Para contarla, estudie uno solo con --asset, o indique "
    "--replications.",
)
NOT_SIMULATED = warning(
    "life_not_simulated",
    "Simulating would take long, so these types have the closed form's approximate answer: {assets}. To simulate "
    "them, study one type with --asset, or give --replications.",
    "Simular llevaría mucho tiempo, así que estos equipos tienen la respuesta aproximada de la forma cerrada: "
    "{assets}. Para simularlos, estudie uno solo con --asset, o indique --replications.",
)
REPLICATIONS_WITH_CLOSED_FORM = error(
    "life_replications_with_closed_form",
    "cannot go with --closed-form, which simulates nothing. Remove one of them.",
    "no puede ir con --closed-form, que no simula nada. Quite una de las dos opciones.",
)

NO_CHALLENGER = error(
    "life_no_challenger",
    '"{asset}" needs a challenger other than itself. Add the new machine as another asset, or list the unit that you '
    "own under in_service.",
    "«{asset}» necesita una candidata distinta. Añada la máquina nueva como otro equipo, o ponga la unidad que ya "
    "tiene en in_service.",
)
NO_CHALLENGER_YET = error(
    "life_no_challenger_yet",
    'no challenger of "{asset}" can be bought today. List the unit that you own under in_service, with the price of a '
    "new one, or add a challenger that is available.",
    "ninguna candidata de «{asset}» se puede comprar hoy. Ponga la unidad que ya tiene en in_service, con el precio de "
    "una nueva, o añada una candidata disponible.",
)
NO_DEFENDER = error(
    "life_no_defender",
    "no unit is in service. Name the asset that you own with --defender.",
    "no hay ninguna unidad en servicio. Indique con --defender el equipo que ya tiene.",
)
WHICH_DEFENDER = error(
    "life_which_defender",
    "of which asset? Add --defender with one of: {assets}.",
    "¿de qué equipo? Añada --defender con uno de estos: {assets}.",
)
BOOK_VALUE_IS_PRICE = warning(
    "life_book_value_is_price",
    '"{asset}" is taken to have a book value equal to its price. To tax the gain on selling it, list it under '
    "in_service with its age.",
    "Se supone que «{asset}» tiene un valor contable igual a su precio. Para gravar la ganancia de su venta, póngalo "
    "en in_service con su edad.",
)
UNEVEN_REVENUE = warning(
    "life_uneven_revenue",
    'Of "{asset}" and its challengers, only some have revenue. The others are taken to earn none.',
    "De «{asset}» y sus candidatas, solo algunos equipos tienen ingresos. Se supone que los demás no ingresan nada.",
)

OVERHAUL_COST_OF_SEVERAL = error(
    "life_overhaul_cost_of_several",
    "is for one asset type. Name it with --asset.",
    "es para un solo equipo. Indíquelo con --asset.",
)
NO_OVERHAUL = error(
    "life_no_overhaul",
    'policy "{policy}" has no overhaul for "{asset}". Give its cost, as in --overhaul-cost 30000, or name another '
    "policy with --policy.",
    "la política «{policy}» no tiene mantenimiento mayor para «{asset}». Indique su coste, como en "
    "--overhaul-cost 30000, o elija otra política con --policy.",
)
OVERHAUL_WITH_FATAL_MODE = error(
    "life_overhaul_with_fatal_mode",
    "{key} ends the unit's life, so overhauls do not simply repeat. Search the interval with fleetlife optimize.",
    "{key} acaba con la vida de la unidad, así que los mantenimientos mayores no se repiten sin más. Busque el "
    "intervalo con fleetlife optimize.",
)
_INTERVAL = 'In the best overhaul interval of "{asset}", '
_INTERVALO = "En el intervalo óptimo de mantenimiento mayor de «{asset}», "
INTERVAL_AS_FULL_OVERHAUL = warning(
    "life_interval_as_full_overhaul",
    _INTERVAL + "a partial overhaul is taken as a full one.",
    _INTERVALO + "un mantenimiento parcial se toma como completo.",
)
INTERVAL_WITHOUT_CHANGE_OUTS = warning(
    "life_interval_without_change_outs",
    'The best overhaul interval of "{asset}" leaves out its change-outs. `optimize` can tune the two together.',
    "El mejor intervalo de mantenimiento mayor de «{asset}» omite sus cambios de piezas. `optimize` puede ajustar "
    "ambos a la vez.",
)
INTERVAL_WITHOUT_WARRANTY = warning(
    "life_interval_without_warranty",
    _INTERVAL + "warranties are left out.",
    _INTERVALO + "no se cuentan las garantías.",
)
INTERVAL_AT_FIRST_RATE = warning(
    "life_interval_at_first_rate",
    _INTERVAL + "failures by year of age keep their first year's rate.",
    _INTERVALO + "los fallos por año de edad conservan la tasa del primer año.",
)
INTERVAL_AT_FIRST_COST = warning(
    "life_interval_at_first_cost",
    _INTERVAL + "failures keep their first year's cost_factor.",
    _INTERVALO + "los fallos conservan el cost_factor del primer año.",
)
INTERVAL_OF_FIRST_CYCLE = warning(
    "life_interval_of_first_cycle",
    _INTERVAL + "every cycle is taken to be like the first.",
    _INTERVALO + "se supone que todos los ciclos son como el primero.",
)

GIVEN_FOR_SEVERAL = error(
    "life_given_for_several",
    "--failures and --overhaul-years are for one asset type. Name it with --asset.",
    "--failures y --overhaul-years son para un solo equipo. Indíquelo con --asset.",
)
FAILURES_WITHOUT_MODE = error(
    "life_failures_without_mode",
    '"{asset}" has no failure mode to give their cost. Add one under its failures.',
    "«{asset}» no tiene un modo de fallo que dé su coste. Añada uno en failures.",
)
FAILURES_WITH_FATAL_MODE = error(
    "life_failures_with_fatal_mode",
    'a failure of "{asset}" can end its life, and counts cannot say when. Remove it.',
    "un fallo de «{asset}» puede acabar con su vida, y los recuentos no dicen cuándo. Quite la opción.",
)
FAILURES_NOT_YEARLY = error(
    "life_failures_not_yearly",
    "has {count:d} counts. Give one for each of the {years:d} years.",
    "tiene {count:d} {count:recuento|recuentos}. Indique uno por cada año del horizonte, {years:d} en total.",
)
OVERHAUL_YEAR_OUTSIDE = error(
    "life_overhaul_year_outside",
    "each must be above 0 and at most {years:d}, the last year of the horizon.",
    "cada uno debe ser mayor que 0 y no pasar de {years:d}, el último año del horizonte.",
)
OVERHAUL_YEARS_WITHOUT_COST = error(
    "life_overhaul_years_without_cost",
    'policy "{policy}" has no overhaul to give their cost. Add --overhaul-cost.',
    "la política «{policy}» no tiene un mantenimiento mayor que dé su coste. Añada --overhaul-cost.",
)

HORIZON_OUTSIDE = error(
    "life_horizon_outside",
    "cannot be {value}. Give from {least} to {most} years.",
    "no puede ser {value}. Indique de {least} a {most} años.",
)
RATE_COMPOUNDS = error(
    "life_rate_compounds",
    "compounds past all meaning over the horizon. Check it and horizon_years.",
    "se acumula hasta perder todo sentido en el horizonte. Revise la tasa y horizon_years.",
)
OUTPUT_NOT_A_RANGE = error(
    "life_output_not_a_range",
    "must be a range (low, high), with low below high.",
    "debe ser un rango (mínimo, máximo), con el mínimo menor que el máximo.",
)
OUTPUT_AT_END = warning(
    "life_output_at_end",
    "the best level is at an end of the range, so a wider range may do better.",
    "el mejor nivel está en un extremo del rango, así que un rango más amplio podría dar un resultado mejor.",
)
CURVE_FAILS = error(
    "life_curve_fails",
    "fails at age {age:g} ({error}). It must take an age in years.",
    "falla a la edad {age:g} ({error}). Debe recibir una edad en años.",
)
OUTPUT_CURVE_FAILS = error(
    "life_output_curve_fails",
    "fails at age {age:g} ({error}). It must take an age in years and an output level.",
    "falla a la edad {age:g} ({error}). Debe recibir una edad en años y un nivel de producción.",
)
CURVE_NOT_FINITE = error(
    "life_curve_not_finite",
    "gives {value} at age {age:g}. It must give a finite number.",
    "da {value} a la edad {age:g}. Debe dar un número finito.",
)
CURVE_HAS_NO_SUM = error(
    "life_curve_has_no_sum",
    "has no finite sum between ages {start:g} and {end:g}. Check it there.",
    "no tiene una suma finita entre las edades {start:g} y {end:g}. Revise la función en ese tramo.",
)
