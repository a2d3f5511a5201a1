"""The command `run`."""

from fleetlife.core.notices import error, note, phrase, warning

SIMULATING_KNOWN_INPUTS = phrase("simulating_known_inputs", "Simulating known inputs", "Simulando con datos conocidos")
FOLLOWING_FROM_NEW = phrase("following_from_new", "Following units from new", "Siguiendo unidades desde nuevas")
LIFE_OVER_INPUTS = phrase(
    "life_over_inputs", "Economic life over the inputs", "Vida económica según los datos inciertos"
)

TOO_MANY_TO_EXPORT = error(
    "too_many_to_export",
    "at most {most:,} for each policy can be exported one by one. Ask for fewer.",
    "solo se pueden exportar una a una {most:,} por política. Pida menos.",
)
TRACE_TOO_LONG = error(
    "trace_too_long",
    "would hold over {most:,} events. Shorten the horizon or the fleet.",
    "tendría más de {most:,} sucesos. Acorte el horizonte o reduzca la flota.",
)
PYTHON_POLICIES_NOT_BY_NAME = error(
    "python_policies_not_by_name",
    'must map names to functions, as in {{"mine": decide}}.',
    'debe asociar nombres a funciones, como en {{"propia": decidir}}.',
)
PYTHON_POLICY_NOT_A_FUNCTION = error(
    "python_policy_not_a_function",
    '"{name}" must be a function or a CustomPolicy, not {value}.',
    "«{name}» debe ser una función o una CustomPolicy, no {value}.",
)
PYTHON_POLICY_NAME_TAKEN = error(
    "python_policy_name_taken",
    '{source} already has a policy "{name}". Choose another name.',
    "{source} ya tiene una política «{name}». Elija otro nombre.",
)

PRECISION_NOT_REACHED = warning(
    "precision_not_reached",
    "The precision asked for was not reached within the cap of {cap:,} replications.",
    "No se alcanzó la precisión pedida con el tope de {cap:,} réplicas.",
)
FEW_REPLICATIONS = warning(
    "run_few_replications",
    "With only {count:d} replications, intervals and percentiles are rough. Use 1,000 or more.",
    "Con solo {count:d} réplicas, los intervalos y los percentiles son imprecisos. Use 1.000 o más.",
)
FEWER_FOR_SPEED = note(
    "run_fewer_replications",
    "This fleet has many events, so the run took {count:,d} replications and not {usual:,d}. --replications sets more.",
    "Esta flota tiene muchos sucesos: se simularon {count:,d} réplicas y no {usual:,d}. --replications fija más.",
)
FOLLOWING_FOR_EVER = phrase(
    "following_for_ever", "Following the fleet over many lives", "Siguiendo la flota durante muchas vidas"
)
TRYING_EACH_AGE = phrase("trying_each_age", "Trying each replacement age", "Probando cada edad de reemplazo")
POLICIES_OVER_INPUTS = phrase(
    "policies_over_inputs", "Comparing policies over the inputs", "Comparando políticas según los datos inciertos"
)
