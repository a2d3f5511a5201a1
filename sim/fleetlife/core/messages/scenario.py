"""Why a scenario's file, a path into it, or its tables taken together are refused."""

from fleetlife.core.notices import error, note, phrase, warning

NOT_A_SCENARIO = error(
    "not_a_scenario",
    "A scenario is a file, an example's name or a dict, not {kind}.",
    "Un escenario es un archivo, el nombre de un ejemplo o un dict, no {kind}.",
)
NO_SUCH_SCENARIO = error(
    "no_such_scenario",
    '"{name}" is neither a file nor a bundled example. {hint}',
    "«{name}» no es un archivo ni un ejemplo incluido. {hint}",
)
NESTED_TOO_DEEP = error(
    "nested_too_deep",
    "is nested more than {most} levels deep. Check its brackets and dots.",
    "tiene más de {most} niveles de anidamiento. Revise sus corchetes y puntos.",
)
NOT_TOML = error(
    "not_toml",
    "is not valid TOML: {detail}. It reads: {line}  {advice}",
    "no es TOML válido ({detail}). Dice: {line}  {advice}",
)
TOML_UNCLOSED = error(
    "toml_unclosed",
    "is not valid TOML: {detail}. Check that every bracket and quote is closed.",
    "no es TOML válido ({detail}). Compruebe que se cierran todos los corchetes y comillas.",
)
STRAIGHT_QUOTES = phrase("straight_quotes", 'Use straight quotes (").', 'Use comillas rectas (").')
PLAIN_SPACES = phrase(
    "plain_spaces",
    "Replace the no-break spaces with plain ones.",
    "Cambie los espacios de no separación por espacios normales.",
)
QUOTE_PERCENTAGE = phrase(
    "quote_percentage", 'Put a percentage in quotes, as in "8%".', 'Ponga los porcentajes entre comillas, como "8%".'
)
PLAIN_NUMBERS = phrase(
    "plain_numbers",
    "Write numbers with a decimal point and no thousands marks.",
    "Escriba los números con punto decimal y sin separador de miles.",
)
QUOTE_ACCENTS = phrase(
    "quote_accents",
    'Put a name that has accents in quotes, as in [assets."camión"].',
    'Ponga entre comillas los nombres con acentos, como [assets."camión"].',
)
QUOTE_TEXT = phrase("quote_text", "Put text in double quotes.", "Ponga el texto entre comillas dobles.")
CORRECT_THE_LINE = phrase("correct_the_line", "Correct that line.", "Corrija esa línea.")

# Paths
NOT_A_PATH = error(
    "not_a_path",
    '"{text}" is not a path. Join keys with dots, as in assets.pump.price, and put a name that has a dot in double '
    "quotes.",
    "«{text}» no es una ruta. Una las claves con puntos, como assets.pump.price, y ponga entre comillas dobles los "
    "nombres que lleven punto.",
)
NOT_AN_ASSIGNMENT = error(
    "not_an_assignment",
    '"{text}" is not PATH=VALUE. Write it like economics.discount_rate=0.08.',
    "«{text}» no es RUTA=VALOR. Escríbalo como economics.discount_rate=0.08.",
)
NOT_A_TOML_VALUE = error(
    "not_a_toml_value",
    "{text} is not a TOML value. Check its brackets, commas and quotes.",
    "{text} no es un valor TOML. Revise sus corchetes, comas y comillas.",
)
PATH_GIVEN_TWICE = error("path_given_twice", "{path} is given twice. Keep one.", "{path} aparece dos veces. Deje una.")
NOT_A_POSITION = error(
    "not_a_position",
    "{path} is a list of {length}. Name an item by its position, from 0.",
    "{path} es una lista de {length}. Nombre un elemento por su posición, desde 0.",
)
NO_KEYS_BELOW = error(
    "no_keys_below",
    "{path} is a single value, with no keys below it. Set {path} as a whole.",
    "{path} es un solo valor, sin claves por debajo. Fije {path} entero.",
)
NO_SUCH_POLICY = error(
    "no_such_policy", 'there is no policy "{name}". {hint}', "no existe la política «{name}». {hint}"
)
NO_SUCH_ASSET = error("no_such_asset", 'there is no asset "{name}". {hint}', "no existe el equipo «{name}». {hint}")
POLICY_CANNOT_SET = error(
    "policy_cannot_set",
    "is not a value that a policy can set. Give it in its own table.",
    "no es un valor que una política pueda fijar. Indíquelo en su propia tabla.",
)

# Values from tables
SEE_TABLE = phrase("see_table", "See {places}.", "Vea {places}.")
CITED_ROW = phrase("cited_row", "{file}, row {row}", "{file}, fila {row}")
CITED_COLUMN = phrase("cited_column", '{place}, column "{column}"', "{place}, columna «{column}»")
ROWS_SERVE_TWICE = warning(
    "rows_serve_twice",
    "the same rows serve {one} and {other}. Check its type and sheet.",
    "las mismas filas sirven a {one} y a {other}. Revise type y sheet.",
)
NOT_A_TABLE_FILE = error(
    "not_a_table_file",
    '"{name}" is not a table. Name a file that ends in one of {suffixes}.',
    "«{name}» no es una tabla. Indique un archivo que termine en {suffixes}.",
)
TOO_MANY_TABLES = error(
    "too_many_tables",
    "is past the limit of {most:,} values from tables. Use fewer.",
    "supera el límite de {most:,} valores tomados de tablas. Use menos.",
)
NOT_A_TABLE_KEY = error(
    "not_a_table_key",
    '"{key}" is not a key for reading this table. {hint}',
    "«{key}» no es una clave para leer esta tabla. {hint}",
)

# Checks that span tables
TOO_MANY_UNITS = error(
    "too_many_units",
    "the counts add up to {units:,} units, past the limit of {most:,}. Lower them.",
    "suman {units:,} unidades, más que el límite de {most:,}. Redúzcalas.",
)
RATE_COMPOUNDS = error(
    "rate_compounds",
    "compounds past all meaning over the horizon. Check it and horizon_years.",
    "se acumula hasta perder sentido en el horizonte. Revíselo, y también horizon_years.",
)
GROWTH_COMPOUNDS = error(
    "growth_compounds",
    "compounds past all meaning over the horizon. Lower it.",
    "se acumula hasta perder sentido en el horizonte. Redúzcalo.",
)
RULES_FOR_NO_ASSET = error("rules_for_no_asset", "there is no such asset. {hint}", "no existe ese equipo. {hint}")
NO_TAX_DEPRECIATION = error(
    "no_tax_depreciation",
    'is missing, and economics.tax_rate needs it. Add one such as {{ method = "straight-line", years = 10 }}.',
    'falta, y economics.tax_rate la necesita. Añada una como {{ method = "straight-line", years = 10 }}.',
)
NO_SUCH_SPARE = error("no_such_spare", 'there is no spare "{name}". {hint}', "no existe el repuesto «{name}». {hint}")
NO_SUCH_BASELINE = error(
    "no_such_baseline", 'there is no policy "{name}". {hint}', "no existe la política «{name}». {hint}"
)
BASELINE_REPLACED = note(
    "baseline_replaced",
    'is left out, since the policies that were set do not include "{name}".',
    "se omite, porque las políticas indicadas no incluyen «{name}».",
)
ADD_THE_TABLE = phrase("add_the_table", "Add [{path}].", "Añada [{path}].")
TOO_MANY_EVENTS = error(
    "too_many_events",
    "implies about {events:.1e} events for each unit in one replication, past the limit of {most:,}. Check its "
    "units: hours where years were meant, or the other way round.",
    "implica unos {events:.1e} sucesos por unidad en una réplica, más que el límite de {most:,}. Revise sus "
    "unidades: horas en lugar de años, o al revés.",
)
NO_TRIGGER = error(
    "no_trigger", "has no trigger. Add one of: {triggers}.", "no tiene ningún umbral. Añada uno de: {triggers}."
)
NO_HEALTH_TABLE = error(
    "no_health_table",
    'asset "{asset}" has no health table. Add one, or give that asset its own rule under [{path}].',
    "el equipo «{asset}» no tiene tabla health. Añádala, o dele una regla propia en [{path}].",
)
HEALTH_MET_WHEN_NEW = error(
    "health_met_when_new",
    "a new or just overhauled unit already meets {level:g}, since its index can be {fresh:.4g}. Choose a higher "
    "level; 4 to 8 is usual.",
    "una unidad nueva o recién revisada ya alcanza {level:g}, pues su índice puede ser {fresh:.4g}. Elija un nivel "
    "mayor; lo habitual es de 4 a 8.",
)
NO_OVERHAUL_DUE = error(
    "no_overhaul_due",
    "no overhaul ever falls due. Add an overhaul rule, or use another trigger.",
    "nunca vence un mantenimiento mayor. Añada una regla overhaul o use otro umbral.",
)
USE_PAST_CALENDAR = error(
    "use_past_calendar",
    'gives "{asset}" {hours:g} operating hours in a month, which has at most {most:g}. Lower it to {factor:g} or '
    "less, or lower that type's {key}.",
    "da a «{asset}» {hours:g} horas de marcha en un mes, que tiene como máximo {most:g}. Redúzcalo a {factor:g} o "
    "menos, o reduzca {key} de ese tipo.",
)
LIST_TOO_SHORT = error(
    "list_too_short",
    'has {length} years, but under policy "{policy}" {unit} can reach year {years} of age. Lengthen the list, '
    "shorten horizon_years, or replace earlier with replace.at_years.",
    "tiene {length} años, pero con la política «{policy}» {unit} puede llegar al año {years} de edad. Alargue la "
    "lista, acorte horizon_years o reemplace antes con replace.at_years.",
)
A_UNIT = phrase("a_unit", "a unit", "una unidad")
UNIT_AGED = phrase("unit_aged", "{path} (aged {age:g})", "{path} (de {age:g} años)")
NAMED_UNIT_AGED = phrase("named_unit_aged", "{path} ({name}, aged {age:g})", "{path} ({name}, de {age:g} años)")
STEP_BELOW_ZERO = error(
    "step_below_zero",
    "takes the value below zero by year {years}. Use a smaller step or a list.",
    "lleva el valor por debajo de cero para el año {years}. Use un paso menor o una lista.",
)
AGES_TOO_FAST = error(
    "ages_too_fast",
    "a unit would run about {lives:.3g} times its estimated life with no overhaul. Check that it is in hours, and "
    "that the loads share one unit.",
    "una unidad funcionaría unas {lives:.3g} veces su vida estimada sin mantenimiento mayor. Compruebe que está en "
    "horas y que las cargas usan la misma unidad.",
)

# Uncertain inputs
CHOICE_NOT_UNKNOWN = error(
    "choice_not_unknown",
    "is a choice, not an unknown. Compare its values with policies or with --vary.",
    "es una decisión, no una incógnita. Compare sus valores con políticas o con --vary.",
)
INPUT_NOT_THERE = error("input_not_there", "is not in the scenario. {hint}", "no está en el escenario. {hint}")
INPUT_NOT_A_NUMBER = error(
    "input_not_a_number",
    "is not a single number. Name one number in it, such as {path}.0 or {path}.mean.",
    "no es un solo número. Nombre uno de sus números, como {path}.0 o {path}.mean.",
)
INPUT_TABLE_NOT_THERE = error(
    "input_table_not_there",
    "{path} is not in the scenario. Check the path.",
    "{path} no está en el escenario. Revise la ruta.",
)
CORRELATES_NOTHING = error(
    "correlates_nothing",
    "{path} has no distribution under [uncertainty]. {hint}",
    "{path} no tiene distribución en [uncertainty]. {hint}",
)
CORRELATION_REPEATS = error(
    "correlation_repeats",
    "repeats a path or a pair. Name two different inputs, once.",
    "repite una ruta o un par. Nombre dos datos distintos, una sola vez.",
)
CORRELATIONS_CLASH = error(
    "correlations_clash",
    "cannot all hold at once. Move some of them nearer to 0.",
    "no pueden cumplirse todas a la vez. Acerque algunas a 0.",
)
DRAWS_CROSS = error(
    "draws_cross",
    "the draws of replication {replication} are valid one by one but not together. {faults: } Narrow the "
    "distributions so that they cannot cross.",
    "los valores de la réplica {replication} son válidos por separado, pero no juntos. {faults: } Estreche las "
    "distribuciones para que no se crucen.",
)
MOSTLY_INVALID = error(
    "mostly_invalid",
    "half or more of this distribution is not valid. {faults: }",
    "la mitad o más de esta distribución no es válida. {faults: }",
)
NO_SUCH_SUCCESSOR = error(
    "no_such_successor",
    'there is no asset type "{name}". {hint} A new type needs its own table under [assets], with count = 0.',
    "no hay ningún tipo de activo «{name}». {hint} Un tipo nuevo necesita su tabla en [assets], con count = 0.",
)
SUCCESSOR_NOT_LISTED = error(
    "successor_not_listed",
    '"{name}" is not among the types that may replace "{asset}". Add it to {path}, or name another successor for '
    "that type.",
    "«{name}» no está entre los tipos que pueden reemplazar a «{asset}». Añádalo a {path}, o indique otro sucesor "
    "para ese tipo.",
)
SUCCESSOR_FOR_ALL = error(
    "successor_for_all",
    'would replace every type with "{name}", "{asset}" too. If that is meant, list it in {listed}. If not, move the '
    "rule under {path} for the types that it is for.",
    "reemplazaría todos los tipos por «{name}», también «{asset}». Si es lo que quiere, inclúyalo en {listed}. Si no, "
    "ponga la regla bajo {path} para los tipos a los que se aplica.",
)
REBUILD_OF_NOTHING = error(
    "rebuild_of_nothing",
    'is a rebuild, but no other type can precede it. Add "{name}" to the replaced_by of the type that it is made from.',
    "es una reconstrucción, pero ningún otro tipo puede precederla. Añada «{name}» al replaced_by del tipo del que "
    "se hace.",
)
REBUILD_BOUGHT_NEW = error(
    "rebuild_bought_new",
    "would buy rebuilt units at time 0, with nothing to make them from. Give count = 0, or list them under in_service.",
    "compraría unidades reconstruidas en el instante 0, sin nada de qué hacerlas. Indique count = 0, o enumérelas en "
    "in_service.",
)
REBUILD_NOT_LISTED = error(
    "rebuild_not_listed",
    'is a rebuild that cannot be made from "{asset}". Add "{name}" to {path}, or choose another successor.',
    "es una reconstrucción que no se puede hacer de «{asset}». Añada «{name}» a {path}, o elija otro sucesor.",
)
REBUILD_FOR_ALL = error(
    "rebuild_for_all",
    'would rebuild "{name}" itself too, again and again. Put the rule under {path}.TYPE, for the type that is rebuilt.',
    "reconstruiría también «{name}», una y otra vez. Ponga la regla bajo {path}.TIPO, para el tipo que se reconstruye.",
)
NOTHING_AFTER_REBUILD = error(
    "nothing_after_rebuild",
    "lists nothing that is on sale as early as this rebuild. Add a type that is.",
    "no enumera nada que esté a la venta tan pronto como esta reconstrucción. Añada un tipo que lo esté.",
)
SUCCESSOR_TOO_EARLY = error(
    "successor_too_early",
    'is before "{name}" can be bought, at {years:g} years. Give a later date or another successor.',
    "es anterior a que se pueda comprar «{name}», a los {years:g} años. Indique una fecha posterior u otro sucesor.",
)
NO_SUCH_UNIT_TO_SCHEDULE = error(
    "no_such_unit_to_schedule",
    'there is no unit "{name}". {hint}',
    "no hay ninguna unidad «{name}». {hint}",
)
SCHEDULED_UNIT_AMBIGUOUS = error(
    "scheduled_unit_ambiguous",
    'more than one unit is called "{name}". Give each its own name under in_service.',
    "hay más de una unidad llamada «{name}». Dé a cada una su propio nombre en in_service.",
)
SCHEDULED_TWICE = error(
    "scheduled_twice",
    '"{name}" is already replaced at {years:g} years. Remove one of the two entries.',
    "«{name}» ya se reemplaza a los {years:g} años. Quite una de las dos entradas.",
)
