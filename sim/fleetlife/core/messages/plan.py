"""Messages of `plan`."""

from fleetlife.core.notices import error, note, phrase, warning

LIFE_UNDER_A_YEAR = error(
    "life_under_a_year",
    "a plan replaces units once a year, and this type may not be kept that long. Raise it to 1 or more.",
    "un plan reemplaza las unidades una vez al año, y este tipo no puede conservarse tanto. Súbalo a 1 o más.",
)
PIN_OF_NO_UNIT = error("pin_of_no_unit", "no unit has this name. {hint}", "ninguna unidad se llama así. {hint}")
PIN_PAST_THE_PLAN = error(
    "pin_past_the_plan",
    'the plan ends with year {years}. Give a year up to that, or "keep".',
    'el plan termina con el año {years}. Indique un año hasta ese, o "keep".',
)
PIN_TOO_LATE = error(
    "pin_too_late",
    "this unit must go by year {year}, for max_age_years or because a list by age ends. Pin it to that year or before.",
    "esta unidad debe salir a más tardar en el año {year}, por max_age_years o porque termina una lista por edad. "
    "Fíjela en ese año o antes.",
)
COSTS_OVERFLOW = error(
    "plan_costs_overflow",
    "keeping a unit to the horizon costs more than can be computed. Give this type a max_age_years.",
    "conservar una unidad hasta el horizonte cuesta más de lo que se puede calcular. Dé a este tipo un max_age_years.",
)
SOLVER_FAILED = error(
    "solver_failed",
    'The HiGHS solver failed with the status "{status}". A plan may still exist: try fewer units or years.',
    "El optimizador HiGHS falló con el estado «{status}». Puede que haya un plan: pruebe con menos unidades o años.",
)
NOT_A_BUDGET = error(
    "not_a_budget",
    '"{text}" could be one amount or a list. Write an amount without thousands marks, as 900000, and a list as '
    "[0, 900000, 400000].",
    "«{text}» puede ser un importe o una lista. Escriba un importe sin separador de miles, como 900000, y una lista "
    "como [0, 900000, 400000].",
)
BUDGET_TOO_SMALL = error(
    "budget_too_small",
    "no plan meets the budget in year {year}. By then {count:,} {count:unit|units} must be replaced, for "
    "a pin, max_age_years or because a list by age ends: {units}.",
    "ningún plan cumple el presupuesto del año {year}. Para entonces hay que reemplazar {count:,} "
    "{count:unidad|unidades}, por un pin, por max_age_years o porque termina una lista por edad: {units}.",
)
AND_MORE = phrase("plan_and_more", "and {count:,} more", "y {count:,} más")
UNIT_BY_YEAR = phrase("unit_by_year", "{unit} (by year {year})", "{unit} (hasta el año {year})")
LEAST_BUDGET = phrase(
    "least_budget",
    "The least level budget that would do is {budget} a year.",
    "El menor presupuesto constante que basta es de {budget} al año.",
)
BUDGET_THAT_DOES = phrase(
    "budget_that_does",
    "A level budget of {budget} a year would do, and none under {bound}.",
    "Basta un presupuesto constante de {budget} al año, y ninguno menor que {bound}.",
)
BUDGETS_THAT_DO = phrase(
    "budgets_that_do",
    "Raising each year only as far as it needs gives [{budgets}].",
    "Si cada año se sube solo lo necesario, queda [{budgets}].",
)
BUDGET_UNMET = error(
    "budget_unmet",
    "no plan meets the budget, since some units must be replaced. Raise it, or raise the time limit to learn by "
    "how much.",
    "ningún plan cumple el presupuesto, porque hay unidades que deben reemplazarse. Súbalo, o suba el límite de tiempo "
    "para saber cuánto.",
)
NO_PLAN_IN_TIME = error(
    "no_plan_in_time",
    "no plan within the budget was found in {seconds:g} seconds. Allow more time.",
    "no se encontró ningún plan dentro del presupuesto en {seconds:g} segundos. Dé más tiempo.",
)
GAP_REMAINS = warning(
    "plan_gap_remains",
    "The search stopped at its time limit of {seconds:g} seconds. A better plan could save at most {gap:.3%} of the "
    "cost. A longer time limit would narrow that, as would a plan of fewer years: --years, or years under [plan].",
    "La búsqueda se detuvo en su límite de {seconds:g} segundos. Un plan mejor ahorraría como mucho el {gap:.3%} del "
    "coste. Con más tiempo se acotaría más, y también con un plan de menos años: --years, o years en [plan].",
)
YEARS_PAST_HORIZON = warning(
    "plan_years_past_horizon",
    "the plan stops at the horizon, after {horizon:g} of these {years} years. To plan them all, raise horizon_years.",
    "el plan acaba en el horizonte, tras {horizon:g} de estos {years} años. Para planificarlos todos, suba "
    "horizon_years.",
)
ANSWERS_LEFT_OUT = warning(
    "plan_answers_left_out",
    "The time limit of {seconds:g} seconds left some other budgets, or some draws of the inputs, unstudied.",
    "El límite de {seconds:g} segundos dejó sin estudiar otros presupuestos, o algunos sorteos de los datos.",
)
NEVER_CONSIDERED = warning(
    "candidate_never_considered",
    "the plan cannot buy this candidate, since no type that is owned leads to it. List it in a type's replaced_by.",
    "el plan no puede comprar este candidato, porque ningún tipo en propiedad lleva a él. Inclúyalo en el replaced_by "
    "de un tipo.",
)
UNEVEN_REVENUE = warning(
    "plan_uneven_revenue",
    "only some of the types that may hold these places have a revenue, which favours them. Give it to all or to none.",
    "solo algunos de los tipos que pueden ocupar estos puestos tienen ingresos, y eso los favorece. Déselos a todos o "
    "a ninguno.",
)
LIST_ENDS = note(
    "plan_list_ends",
    "its lists by age end at {years} years, so the plan keeps no unit past that age. Lengthen them to allow it.",
    "sus listas por edad terminan a los {years} años, y el plan no conserva ninguna unidad más allá. Alárguelas para "
    "permitirlo.",
)
NAMES_REPEAT = note(
    "plan_names_repeat",
    "Some units have the same name, such as {name}. The plan adds a number to tell them apart.",
    "Algunas unidades tienen el mismo nombre, como {name}. El plan les añade un número para distinguirlas.",
)
FAILURES_BUY = warning(
    "plan_failures_buy",
    "a failure can end a life. The plan's cost counts those replacements, and its budget does not. A unit goes on its "
    "date even if a failure has just renewed it, so plan again each year.",
    "un fallo puede acabar con una unidad. El coste del plan cuenta esos reemplazos, y su presupuesto no. Una unidad "
    "sale en su fecha aunque un fallo acabe de renovarla, así que conviene rehacer el plan cada año.",
)
GOES_BY_AGE = warning(
    "plan_goes_by_age",
    "a failure can end a life, so each unit goes at the age of {years:g} and not on a date. The dates and the budget "
    "hold as long as none fails.",
    "un fallo puede acabar con una unidad, así que cada una sale a la edad de {years:g} y no en una fecha. Las fechas "
    "y el presupuesto valen mientras no falle ninguna.",
)
NOT_JUDGED = warning(
    "plan_not_judged",
    "Simulating this fleet's schedules would take long, so the dates of these types rest on approximate costs: "
    "{assets}. Study fewer units at a time to have them simulated.",
    "Simular los calendarios de esta flota llevaría mucho tiempo, así que las fechas de estos equipos se basan en "
    "costes aproximados: {assets}. Estudie menos unidades a la vez para que se simulen.",
)
LASTS_MONTHS = warning(
    "plan_lasts_months",
    "a plan replaces only at the start of a year, and this type is best replaced at {years:.2g} years, which costs "
    "{share:.0%} less than any whole age. Give it a policy that replaces at that age, and leave it out of the plan.",
    "un plan solo reemplaza al empezar un año, y a este tipo le conviene el reemplazo a los {years:.2g} años, que "
    "cuesta un {share:.0%} menos que cualquier edad entera. Dele una política que lo reemplace a esa edad y déjelo "
    "fuera del plan.",
)
ARRIVES_AS_STATED = note(
    "plan_arrives_as_stated",
    "the plan buys this type on fixed dates, so its simulation and its saved scenario take this date as stated.",
    "el plan compra este tipo en fechas fijas, así que su simulación y su escenario guardado toman esta fecha tal "
    "como se indica.",
)
SOLD_YOUNG = note(
    "plan_sold_young",
    "the plan sells {count:,} {count:unit|units} a year after buying {count:it|them}. That pays only if so young a "
    "unit really sells for what this says, so check it.",
    "el plan vende {count:,} {count:unidad|unidades} un año después de {count:comprarla|comprarlas}. Solo compensa si "
    "una unidad tan nueva se vende de verdad por lo que aquí se indica: compruébelo.",
)
LATER_SHORTFALL = warning(
    "plan_later_shortfall",
    "By year {year}, more units must be replaced than this budget can pay for, whatever the plan. It will take "
    "{budget:,} a year from year {first} on.",
    "Para el año {year} habrá que reemplazar más unidades de las que paga este presupuesto, con cualquier plan. Harán "
    "falta {budget:,} al año desde el año {first}.",
)
BASELINE_UNLIKE = warning(
    "plan_baseline_unlike",
    'the policy "{name}" has another horizon or other economics than the plan, so no saving against it is given. '
    "Give both the same to compare them.",
    "la política «{name}» tiene otro horizonte u otras tasas que el plan, y no se da el ahorro frente a ella. Para "
    "compararlos, use los mismos en ambos.",
)
PRICING = phrase("plan_pricing", "Pricing each unit", "Valorando cada unidad")
SEARCHING = phrase("plan_searching", "Seeking the best plan", "Buscando el mejor plan")
DECIDING = phrase("plan_deciding", "Simulating schedules", "Simulando calendarios")
NARROWING = phrase("plan_narrowing", "Narrowing a gap of {gap:.3%}", "Reduciendo un margen del {gap:.3%}")
OTHER_BUDGETS = phrase("plan_other_budgets", "Planning under other budgets", "Planificando con otros presupuestos")
AT_DRAWS = phrase("plan_at_draws", "Planning at draws of the inputs", "Planificando con sorteos de los datos")
