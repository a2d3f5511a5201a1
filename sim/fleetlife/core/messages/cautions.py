"""Warnings about a scenario that can be run."""

from fleetlife.core.notices import note, warning

UNLIKE_POLICIES = warning(
    "unlike_policies",
    "The policies differ in horizon or economics, so their life-cycle costs are not like for like.",
    "Las políticas difieren en horizonte o en tasas, así que sus costes no son comparables.",
)
UNUSED_SPARE = warning("unused_spare", "no job names this spare.", "ningún trabajo usa este repuesto.")
ADDS_A_KEY = warning(
    "adds_a_key",
    'adds "{name}" beside {others}, and replaces none of them.',
    "añade «{name}» junto a {others}, sin sustituir nada.",
)
MANY_EVENTS = warning(
    "many_events",
    "implies about {rate:,.0f} events a year for each unit. Check its units.",
    "implica unos {rate:,.0f} sucesos al año por unidad. Revise sus unidades de medida.",
)
UNUSED_FUND_RATE = note(
    "unused_fund_rate",
    'counts only for "sinking-fund", not for "{method}".',
    'solo cuenta con "sinking-fund", no con "{method}".',
)
VALUE_ABOVE_PRICE = warning("value_above_price", "has a value above the price.", "tiene un valor superior al precio.")
SERIES_REPEATS = warning(
    "series_repeats",
    "ends after {months:d} months, before the horizon, so it repeats.",
    "termina a los {months:d} meses, antes del horizonte, así que se repite.",
)
NEVER_FALLS_DUE = warning(
    "never_falls_due",
    "is in years, and never falls due. Were hours meant?",
    "está en años y nunca vence. ¿Eran horas?",
)
STEP_WITHOUT_LADDER = note(
    "step_without_ladder",
    'does nothing for "{asset}", which has no ladder.',
    "no tiene efecto en «{asset}», que no tiene escalones.",
)
NEGATIVE_COSTS = note(
    "negative_costs",
    "{share:.1%} of this normal's draws are negative and are kept, so that the mean holds. A gamma or lognormal has "
    "none.",
    "el {share:.1%} de los valores de esta normal son negativos y se conservan, para respetar la media. Una gamma o "
    "una lognormal no los tiene.",
)
NEGATIVE_DURATIONS = warning(
    "negative_durations",
    "{share:.1%} of this normal's draws are negative and count as zero, which raises the mean. A gamma or lognormal "
    "has none.",
    "el {share:.1%} de los valores de esta normal son negativos y cuentan como cero, lo que sube la media. Una gamma o "
    "una lognormal no los tiene.",
)
INPUT_TRUNCATED = warning(
    "input_truncated",
    "{percent:.2g}% of this distribution is not valid for its key, so it is truncated: draws lie between {low:,.6g} "
    "and {high:,.6g}.",
    "el {percent:.2g} % de esta distribución no es válido para su clave, así que se trunca: queda entre {low:,.6g} y "
    "{high:,.6g}.",
)
UNBOUNDED_TAIL = warning(
    "unbounded_tail",
    "its tail gives failures without bound, and is cut only by the limit on events, so the mean cost means little. "
    "Use a lognormal or a bounded one.",
    "su cola da fallos sin cota y solo la corta el límite de sucesos, así que el coste medio dice poco. Use una "
    "lognormal o una distribución acotada.",
)
FREE_CREW = warning(
    "free_crew",
    'policy "{policy}" has more crews than "{other}", and a crew costs nothing. Give fleet.crew_cost_per_year.',
    "la política «{policy}» tiene más cuadrillas que «{other}», y una cuadrilla no cuesta nada. Indique "
    "fleet.crew_cost_per_year.",
)
FREE_SPARE = warning(
    "free_spare",
    'policy "{policy}" holds more of this spare than "{other}", and it costs nothing to buy or to keep. Give its '
    "price or holding_cost_per_year.",
    "la política «{policy}» guarda más de este repuesto que «{other}», y no cuesta nada comprarlo ni almacenarlo. "
    "Indique su price o su holding_cost_per_year.",
)
FREE_UPGRADE = warning(
    "free_upgrade",
    'policy "{policy}" changes this for the units already in service too, at no cost. For a better machine, add it '
    "as another asset and name it with replace.with.",
    "la política «{policy}» cambia esto también en las unidades ya en servicio, sin coste. Para una máquina mejor, "
    "añádala como otro equipo y nómbrela con replace.with.",
)
WAITING_TO_BE_SERVED = warning(
    "waiting_to_be_served",
    'under policy "{policy}", {share:.1%} of the cost is lost by sound units that stop and then wait for planned '
    'work. If they would run on until the crew comes, set fleet.planned_work = "run-on".',
    "con la política «{policy}», el {share:.1%} del coste se pierde con unidades sanas que paran y esperan un "
    "trabajo planificado. Si seguirían funcionando hasta que llegue la cuadrilla, indique fleet.planned_work = "
    '"run-on".',
)
SUCCESSOR_RUNS_ALL_YEAR = warning(
    "successor_runs_all_year",
    'is not given, so it runs 8,760 hours a year in the place of "{asset}", which runs {hours:,.0f}. Give its hours.',
    "no se indica, así que funciona 8.760 horas al año en el lugar de «{asset}», que funciona {hours:,.0f}. Indique "
    "sus horas.",
)
PROGRESS_NEVER_SETTLES = warning(
    "progress_never_settles",
    "less inflation, is too low to outweigh the progress of the assets, so a yearly cost for ever depends on how many "
    "years are counted. Use such figures only to compare, or give a higher rate. Costs over the horizon hold.",
    "descontada la inflación, es demasiado baja para compensar el progreso de los equipos, así que un coste anual a "
    "perpetuidad depende de cuántos años se cuenten. Use esas cifras solo para comparar, o indique una tasa mayor. "
    "Los costes del horizonte son válidos.",
)
SCHEDULED_PAST_THE_HORIZON = note(
    "scheduled_past_the_horizon",
    "{count:,} scheduled {count:replacement is|replacements are} at or past the horizon, and will count only in the "
    "long run.",
    "{count:,} {count:reemplazo programado cae|reemplazos programados caen} en el horizonte o después, y solo "
    "{count:contará|contarán} a largo plazo.",
)
