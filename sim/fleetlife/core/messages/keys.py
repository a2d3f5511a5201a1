"""Why one key or table of a scenario is refused."""

from fleetlife.core.notices import error, phrase

UNKNOWN_KEY = error("unknown_key", "unknown key. {hint}", "clave desconocida. {hint}")
KEY_MISSING = error("key_missing", "is missing. Add it.", "falta. Añádala.")
NOT_FINITE = error("not_finite", "is {value}. Give a finite number.", "es {value}. Indique un número finito.")
WRONG_KIND = error("wrong_kind", "must be {kind}, not {value}.{hint}", "debe ser {kind}, no {value}.{hint}")
NOT_WHOLE = error(
    "not_whole", "must be a whole number, not {value}.{hint}", "debe ser un número entero, no {value}.{hint}"
)
A_NUMBER = phrase("a_number", "a number", "un número")
QUOTED_TEXT = phrase("quoted_text", "text in quotes", "texto entre comillas")
A_FLAG = phrase("a_flag", "true or false", "true o false")
A_LIST_SUCH_AS = phrase("a_list_such_as", "a list such as [1, 2, 3]", "una lista como [1, 2, 3]")
A_TABLE_OF_KEYS = phrase("a_table_of_keys", "a table of keys and values", "una tabla de claves y valores")
A_TABLE = phrase("a_table", "a table", "una tabla")
A_LIST = phrase("a_list", "a list", "una lista")
A_HUGE_NUMBER = phrase("a_huge_number", "a number so large", "un número tan grande")
THE_TEXT = phrase("the_text", 'the text "{text}"', "el texto «{text}»")
DIGITS_ALONE = phrase(
    "digits_alone",
    " Write digits alone, with a decimal point and no quotes, units or commas.",
    " Escriba solo cifras, con punto decimal y sin comillas, unidades ni comas.",
)
VALUE_NOT_ALLOWED = error("value_not_allowed", "cannot be {value}. {hint}", "no puede ser {value}. {hint}")
TABLE_OR_FALSE = phrase(
    "table_or_false",
    "Give a table, or false to switch the rule off.",
    "Indique una tabla, o false para desactivar la regla.",
)
MUST_BE_ABOVE = error(
    "must_be_above", "must be above {bound:,.10g}, not {value}.", "debe ser mayor que {bound:,.10g}, no {value}."
)
MUST_BE_AT_LEAST = error(
    "must_be_at_least", "must be at least {bound:,.10g}, not {value}.", "debe ser al menos {bound:,.10g}, no {value}."
)
MUST_BE_BELOW = error(
    "must_be_below", "must be below {bound:,.10g}, not {value}.", "debe ser menor que {bound:,.10g}, no {value}."
)
MUST_BE_AT_MOST = error(
    "must_be_at_most", "must be at most {bound:,.10g}, not {value}.", "debe ser como mucho {bound:,.10g}, no {value}."
)
VALUE_TOO_SHORT = error(
    "value_too_short", "is too short. Give at least {least}.", "es demasiado corto. Indique al menos {least}."
)
VALUE_TOO_LONG = error(
    "value_too_long", "is too long. The limit is {most:,}.", "es demasiado largo. El límite es {most:,}."
)
VALUE_INVALID = error("value_invalid", "{detail}.", "no es válido ({detail}).")
MORE_ERRORS = error("more_errors", "... and {count:,} more.", "... y {count:,} más.")
FORMAT_MISSING = error(
    "format_missing",
    "is missing. Put format = {format} on the first line.",
    "falta. Escriba format = {format} en la primera línea.",
)
FORMAT_INVALID = error(
    "format_invalid", "cannot be {value}. Write format = {format}.", "no puede ser {value}. Escriba format = {format}."
)
FORMAT_TOO_NEW = error(
    "format_too_new",
    "{value} is newer than this Fleetlife reads ({format}). Upgrade Fleetlife.",
    "{value} es más reciente que el que lee este Fleetlife ({format}). Actualice Fleetlife.",
)
NOT_A_RATE = error(
    "not_a_rate",
    '"{value}" is not a rate. Write a fraction such as 0.08, or a percentage such as "8%".',
    '«{value}» no es una tasa. Escriba una fracción como 0.08 o un porcentaje como "8%".',
)
RATE_NEEDS_PERCENT = error(
    "rate_needs_percent",
    '{value} would mean {meant}%. For {value}%, write {fraction} or "{value}%". A rate of 100% or more is written '
    "as a percentage, in quotes.",
    '{value} significaría un {meant} %. Para un {value} %, escriba {fraction} o "{value}%". Una tasa del 100 % o '
    "más se escribe como porcentaje, entre comillas.",
)
BOTH_KEYS = error(
    "both_keys", "has both {one} and {other}. Keep one.", "tiene {one} y {other}. Deje solo una de las dos claves."
)
MUST_RISE = error("must_rise", "must rise from each to the next.", "deben ir en orden creciente.")

# Distributions
WRONG_PARAMETERS = error(
    "wrong_parameters",
    '"{dist}" takes {forms}, but this one has {given}.',
    '"{dist}" lleva {forms}, pero esta tiene {given}.',
)
ONE_AND_OTHER = phrase("one_and_other", "{one} and {other}", "{one} y {other}")
ONE_OR_OTHER = phrase("one_or_other", "{one}, or {other}", "{one}, o bien {other}")
NO_PARAMETERS = phrase("no_parameters", "none of them", "ninguno de ellos")
MEAN_NOT_POSITIVE = error("mean_not_positive", 'must be above 0 for "{dist}".', 'debe ser mayor que 0 con "{dist}".')
SD_OUT_OF_SCALE = error(
    "sd_out_of_scale",
    "must lie between a millionth of the mean and 30 times it. Check their units.",
    "debe estar entre una millonésima de la media y 30 veces la media. Revise sus unidades.",
)
SHAPE_TOO_SMALL = error("shape_too_small", "must be at least 0.1.", "debe ser al menos 0.1.")
HIGH_BELOW_LOW = error(
    "high_below_low",
    "must be above low ({low:g}). For a fixed value, write the number alone.",
    "debe ser mayor que low ({low:g}). Para un valor fijo, escriba solo el número.",
)
MODE_OUTSIDE = error(
    "mode_outside",
    "must lie between low ({low:g}) and high ({high:g}).",
    "debe estar entre low ({low:g}) y high ({high:g}).",
)
WEIGHTS_UNMATCHED = error(
    "weights_unmatched",
    "needs one weight for each value, not all of them zero.",
    "necesita un peso por cada valor, y no todos cero.",
)
NEGATIVE_OUTLAY = error(
    "negative_outlay",
    "a cost or a duration cannot be negative. Use 0 or more.",
    "un coste o una duración no pueden ser negativos. Use 0 o más.",
)

# Assets
BESIDE_VALUES = error(
    "beside_values",
    "cannot stand beside values. Give either the list of values or a method.",
    "no puede ir junto a values. Indique la lista de valores o un método.",
)
NO_DEPRECIATION = error(
    "no_depreciation",
    'needs values = [...], or a method such as "straight-line" with its years.',
    'necesita values = [...], o un método como "straight-line" con sus años.',
)
NO_DEPRECIATION_YEARS = error(
    "no_depreciation_years",
    "is missing. Give the years over which the value falls.",
    "falta. Indique los años en los que cae el valor.",
)
NO_FUND_RATE = error(
    "no_fund_rate",
    "is missing. Give the rate that the sinking fund earns.",
    "falta. Indique la tasa que rinde el fondo de amortización.",
)
ZERO_SALVAGE = error(
    "zero_salvage",
    "must be above 0: a declining balance never lands on zero.",
    "debe ser mayor que 0: un saldo decreciente nunca llega a cero.",
)
NOT_A_MACRS_CLASS = error(
    "not_a_macrs_class",
    "is not a MACRS class. Choose from: {classes}.",
    "no es una clase MACRS. Elija entre: {classes}.",
)
MACRS_SALVAGE = error(
    "macrs_salvage", "MACRS recovers the whole price. Remove salvage.", "MACRS recupera todo el precio. Quite salvage."
)
MACRS_RESALE = error(
    "macrs_resale",
    "MACRS is a tax schedule. Put it under tax_depreciation.",
    "MACRS es un método fiscal. Póngalo en tax_depreciation.",
)
CONSUMPTION_UNNAMED = error(
    "consumption_unnamed",
    "needs a name for what is used up. Put these keys under one, such as consumption.fuel or consumption.power.",
    "necesita un nombre para lo que se consume. Ponga estas claves bajo uno, como consumption.gasoil.",
)
NOT_A_PIN = error(
    "not_a_pin",
    'must be a year of the plan, counted from 1, or "keep".',
    'debe ser un año del plan, contado desde 1, o "keep".',
)
TWO_FAILURE_LAWS = error(
    "two_failure_laws",
    "has both per_year and a power law. Keep per_year, or shape and scale_hours.",
    "tiene per_year y una ley de potencia. Deje per_year, o shape y scale_hours.",
)
PER_YEAR_REPAIR = error(
    "per_year_repair",
    'per_year follows calendar age, which no repair resets. Use "minimal" or "replace".',
    'per_year sigue la edad de calendario, que ninguna reparación reinicia. Use "minimal" o "replace".',
)
NO_FAILURE_LAW = error(
    "no_failure_law",
    "is missing. Give shape and scale_hours, or per_year.",
    "falta. Indique shape y scale_hours, o per_year.",
)
PHASES_UNORDERED = error(
    "phases_unordered", "must be in order of rising from_hours.", "deben ir en orden creciente de from_hours."
)
VALUE_WITHOUT_RESALE = error(
    "value_without_resale",
    "cannot follow the type's resale curve, which is 0 at an age of {age:g} years. Give the type a resale that is "
    "above 0 at that age, or remove value.",
    "no puede seguir la curva de reventa del tipo, que es 0 a una edad de {age:g} años. Dé al tipo un resale mayor "
    "que 0 a esa edad, o quite value.",
)
HOURS_PAST_AGE = error(
    "hours_past_age",
    "is more than fits in an age of {age:g} years. Check both.",
    "es más de lo que cabe en una edad de {age:g} años. Revise ambos.",
)
HOURS_PAST_TOTAL = error(
    "hours_past_total",
    "is more than the hours since new ({hours:g}). Check both.",
    "es más que las horas desde nueva ({hours:g}). Revise ambos.",
)
YEARS_PAST_AGE = error(
    "years_past_age", "is more than the age ({age:g}). Check both.", "es más que la edad ({age:g}). Revise ambos."
)
OVERHAUL_UNPLACED = error(
    "overhaul_unplaced",
    "needs hours_since_overhaul or years_since_overhaul, to place the last one.",
    "necesita hours_since_overhaul o years_since_overhaul, para situar el último.",
)
COUNT_BELOW_OWNED = error(
    "count_below_owned",
    "is less than the {owned} units in service. Raise it or remove it.",
    "es menor que las {owned} unidades en servicio. Auméntelo o quítelo.",
)
DUTY_PAST_COUNT = error(
    "duty_past_count",
    "{duty} units cannot run when there are {units}. Lower duty or raise count.",
    "no pueden funcionar {duty} unidades si hay {units}. Baje duty o suba count.",
)
SALVAGE_PAST_PRICE = error(
    "salvage_past_price",
    "is above the price ({price:,.10g}). Check both.",
    "es mayor que el precio ({price:,.10g}). Revise ambos.",
)
NOT_A_LADDER = error(
    "not_a_ladder", "is not a ladder under health.modifiers. {hint}", "no es una escala de health.modifiers. {hint}"
)
NO_CONSUMPTION_PRICE = error(
    "no_consumption_price",
    "is missing. Give what one unit costs, such as price = 0.10 for a kWh, or price = 0 to count only the quantity.",
    "falta. Indique lo que cuesta una unidad, como price = 0.10 por kWh, o price = 0 para contar solo la cantidad.",
)
UNLIKE_CONSUMPTION_UNITS = error(
    "unlike_consumption_units",
    'differs from the "{unit}" of {path}, and the two would be added. Use one unit, or give them different names.',
    "difiere de «{unit}» en {path}, y ambos se sumarían. Use una sola unidad, o deles nombres distintos.",
)
NOT_A_PART = error(
    "not_a_part",
    "is not a failure mode, as every part must be. {hint}",
    "no es un modo de fallo, como debe serlo toda pieza. {hint}",
)
ADD_A_FAILURE_MODE = phrase(
    "add_a_failure_mode",
    "Add it under the asset's failures, with its shape and scale_hours.",
    "Añádala en failures del equipo, con sus shape y scale_hours.",
)
PART_WITHOUT_HOURS = error(
    "part_without_hours",
    "fails by the unit's calendar age (per_year), so a new part would change nothing. Give its failure mode shape and "
    "scale_hours instead.",
    "falla según la edad de la unidad (per_year), así que una pieza nueva no cambiaría nada. Dé a su modo de fallo "
    "shape y scale_hours.",
)
NO_SUCH_RUNG = error(
    "no_such_rung",
    "that ladder has rungs 1 to {rungs}. Choose one of them.",
    "esa escala tiene los escalones 1 a {rungs}. Elija uno de ellos.",
)

# Health
MODIFIER_MIXED = error(
    "modifier_mixed",
    "takes either by_month, or state with thresholds and values. A ladder is a plain list.",
    "lleva by_month, o bien state con thresholds y values. Una escala es una lista simple.",
)
MODIFIER_VALUES = error(
    "modifier_values",
    "needs {count} values, one more than there are thresholds.",
    "necesita {count} valores, uno más que umbrales.",
)
IDLE_SHARES = error(
    "idle_shares", "are shares of the time. Write 0.5 for 50%.", "son fracciones del tiempo. Escriba 0.5 para el 50 %."
)
LOAD_INCOMPLETE = error(
    "load_incomplete",
    "is missing. Loads need both rated_load and max_load.",
    "falta. Las cargas necesitan rated_load y max_load.",
)
LOADS_SWAPPED = error(
    "loads_swapped",
    "is above max_load ({most:g}). Check that the two are not swapped.",
    "es mayor que max_load ({most:g}). Compruebe que no están intercambiados.",
)
NO_STEP_MONTHS = error(
    "no_step_months",
    "is missing. Give the months that a ladder stays on each rung.",
    "falta. Indique los meses que una escala permanece en cada escalón.",
)

# The fleet and uncertain inputs
NO_CREW = error(
    "no_crew",
    "with no crew, nothing is ever repaired. Give 1 or more, or remove it for unlimited crews.",
    "sin cuadrillas nunca se repara nada. Indique 1 o más, o quítelo para no limitarlas.",
)
CREW_COST_ALONE = error(
    "crew_cost_alone",
    "needs a number of crews. Set fleet.crews.",
    "necesita un número de cuadrillas. Indique fleet.crews.",
)
NOT_CORRELATIONS = error(
    "not_correlations",
    'must be a list such as [{{ between = ["PATH", "PATH"], value = 0.5 }}].',
    'debe ser una lista como [{{ between = ["RUTA", "RUTA"], value = 0.5 }}].',
)
NOT_A_DISTRIBUTION = error(
    "not_a_distribution",
    'must be a distribution such as {{ dist = "uniform", low = 1, high = 2 }}.',
    'debe ser una distribución como {{ dist = "uniform", low = 1, high = 2 }}.',
)
OWNED_BEFORE_AVAILABLE = error(
    "owned_before_available",
    "is later than time 0, when units of this type are already held. Add count = 0 to make it a candidate, or remove "
    "this key.",
    "es posterior al instante 0, en el que ya hay unidades de este tipo. Añada count = 0 para que sea un candidato, o "
    "quite esta clave.",
)
ONLY_CANDIDATES = error(
    "only_candidates",
    "is 0, and no other type has units. Give at least one type a count of 1 or more.",
    "es 0, y ningún otro tipo tiene unidades. Dé al menos a un tipo un count de 1 o más.",
)
BUDGETS_TOO_FEW = error(
    "budgets_too_few",
    "covers {length} of the {years} years to plan. Give a budget for each year, or one number for all.",
    "cubre {length} de los {years} años del plan. Indique un presupuesto por año, o un solo número para todos.",
)
