"""The errors, warnings and tasks of `optimize`."""

from fleetlife.core.notices import error, note, phrase, warning

SEARCHING = phrase("optimize_searching", "Searching", "Buscando")
COMPARING_CONTENDERS = phrase("optimize_comparing_contenders", "Comparing contenders", "Comparando candidatos")
COMPARING_FINALISTS = phrase("optimize_comparing_finalists", "Comparing finalists", "Comparando finalistas")
REFINING = phrase("optimize_refining", "Refining", "Afinando")
MOVING_EACH_PATH = phrase("optimize_moving_each_path", "Moving each path alone", "Moviendo cada ajuste por separado")
JUDGING = phrase("optimize_judging", "Judging the winner", "Evaluando el ganador")

NOTHING_VARIED = error(
    "optimize_nothing_varied",
    "is missing. Say what to optimise, as in --vary policies.planned.replace.at_years=1:15.",
    "falta. Indique qué optimizar, como en --vary policies.planned.replace.at_years=1:15.",
)
NO_SUCH_OBJECTIVE = error(
    "no_such_objective",
    'cannot be "{value}". Choose lcc (the mean life-cycle cost), endless (the yearly cost of this fleet for ever), eac '
    "(the same for a fleet that starts new) or a percentile of the life-cycle cost, such as p90.",
    "no puede ser «{value}». Elija lcc (el coste medio del ciclo de vida), endless (el coste anual de esta flota para "
    "siempre), eac (lo mismo para una flota nueva) o un percentil del coste del ciclo de vida, como p90.",
)
FLOOR_ABOVE_ONE = error(
    "floor_above_one",
    'must be at most 1, as 0.95 or "95%", not {value}.',
    'debe ser como mucho 1, como 0.95 o "95%", no {value}.',
)
GRID_TOO_LARGE = error(
    "optimize_grid_too_large",
    "even the coarsest grid has {points:,} points, past the limit of {limit:,}. Vary fewer paths, or give shorter "
    "lists.",
    "hasta la malla más gruesa tiene {points:,} puntos, más que el límite de {limit:,}. Varíe menos rutas o indique "
    "listas más cortas.",
)
AGE_PAST_THE_HORIZON = error(
    "optimize_age_past_the_horizon",
    "its EAC is unknown, since no unit is followed past {years:g} years. Raise horizon_years to try it.",
    "su CAE se desconoce, porque ninguna unidad se sigue más de {years:g} años. Aumente horizon_years para probarlo.",
)
FLOOR_NOT_MET = error(
    "floor_not_met",
    "no point meets the floor: {floors: and }. The nearest reaches {reached: and }, at {point}. Lower the floor, "
    "widen the ranges, or vary the crews or stock.",
    "ningún punto cumple el mínimo: {floors: y }. El más cercano alcanza {reached: y }, con {point}. Baje el mínimo, "
    "amplíe los intervalos o varíe las cuadrillas o las existencias.",
)
AVAILABILITY_OF = phrase("floor_availability", "availability of {percent:.6g}%", "disponibilidad del {percent:.6g} %")
SERVICE_LEVEL_OF = phrase(
    "floor_service_level", "service level of {percent:.6g}%", "nivel de servicio del {percent:.6g} %"
)
LEVEL_REACHED = phrase("floor_level_reached", "{percent:.6g}%", "el {percent:.6g} %")

CHANGES_NOTHING = note(
    "optimize_changes_nothing",
    'changes nothing under policy "{policy}" in this range.',
    "no influye con la política «{policy}» en este intervalo.",
)
SAME_AT_LOW_EDGE = warning(
    "same_at_low_edge",
    "the objective is the same at {best:.10g} and at the low edge of its range, {edge:.10g}. If this is a trigger, it "
    "may never act within the horizon.",
    "el objetivo es igual en {best:.10g} y en el extremo inferior de su intervalo, {edge:.10g}. Si es un umbral, puede "
    "que nunca actúe dentro del horizonte.",
)
SAME_AT_HIGH_EDGE = warning(
    "same_at_high_edge",
    "the objective is the same at {best:.10g} and at the high edge of its range, {edge:.10g}. If this is a trigger, it "
    "may never act within the horizon.",
    "el objetivo es igual en {best:.10g} y en el extremo superior de su intervalo, {edge:.10g}. Si es un umbral, puede "
    "que nunca actúe dentro del horizonte.",
)
BEST_AT_LOW_EDGE = warning(
    "best_at_low_edge",
    "the best value, {best:.10g}, is at the low edge of its range. A better one may lie beyond: widen the range.",
    "el mejor valor, {best:.10g}, está en el extremo inferior de su intervalo. Puede haber uno mejor más allá: amplíe "
    "el intervalo.",
)
BEST_AT_HIGH_EDGE = warning(
    "best_at_high_edge",
    "the best value, {best:.10g}, is at the high edge of its range. A better one may lie beyond: widen the range.",
    "el mejor valor, {best:.10g}, está en el extremo superior de su intervalo. Puede haber uno mejor más allá: amplíe "
    "el intervalo.",
)
BEST_AT_LOWEST_ALLOWED = note(
    "best_at_lowest_allowed",
    "the best value, {best:.10g}, is at the low edge of its range. The scenario allows nothing beyond it.",
    "el mejor valor, {best:.10g}, está en el extremo inferior de su intervalo. El escenario no admite nada más allá.",
)
BEST_AT_HIGHEST_ALLOWED = note(
    "best_at_highest_allowed",
    "the best value, {best:.10g}, is at the high edge of its range. The scenario allows nothing beyond it.",
    "el mejor valor, {best:.10g}, está en el extremo superior de su intervalo. El escenario no admite nada más allá.",
)
BEST_BESIDE_A_JUMP = warning(
    "best_beside_a_jump",
    "the best value, {best:.10g}, is beside a jump: {beside:.10g} costs {extra:,.15g} more. An event crosses a year's "
    "end or the horizon there, so do not round it that way.",
    "el mejor valor, {best:.10g}, está junto a un salto: {beside:.10g} cuesta {extra:,.15g} más. Allí un suceso cruza "
    "un fin de año o el horizonte, así que no redondee en ese sentido.",
)
UNLIKE_POINTS = warning(
    "unlike_points",
    "changes how costs are counted, so the points are not like for like.",
    "cambia la forma de contar los costes, así que los puntos no son comparables.",
)
AVAILABILITY_UNDER_FLOOR = warning(
    "availability_under_floor",
    "On fresh random numbers the best point's availability is {percent:.6g}%, just under the floor of {floor:.6g}%. "
    "Raise the floor a little, or use more replications.",
    "Con números aleatorios nuevos, la disponibilidad del mejor punto es del {percent:.6g} %, algo menos que el mínimo "
    "del {floor:.6g} %. Suba un poco el mínimo o use más réplicas.",
)
SERVICE_LEVEL_UNDER_FLOOR = warning(
    "service_level_under_floor",
    "On fresh random numbers the best point's service level is {percent:.6g}%, just under the floor of {floor:.6g}%. "
    "Raise the floor a little, or use more replications.",
    "Con números aleatorios nuevos, el nivel de servicio del mejor punto es del {percent:.6g} %, algo menos que el "
    "mínimo del {floor:.6g} %. Suba un poco el mínimo o use más réplicas.",
)
LONG_RUN_LEFT_OUT = warning(
    "optimize_long_run_left_out",
    "The winner could not be judged in the long run: {problems:\n}",
    "No se pudo evaluar el ganador a largo plazo: {problems:\n}",
)
WINNING_POLICY_ALONE = note(
    "winning_policy_alone",
    "The best scenario holds the winning policy alone, since another cannot run with it: {problems:\n}",
    "El mejor escenario solo tiene la política ganadora, porque otra no admite sus valores: {problems:\n}",
)
