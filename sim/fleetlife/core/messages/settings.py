"""A fit's settings file, and the command that ends a refusal."""

from fleetlife.core.notices import error, phrase

NO_SUCH_SETTING = error("no_such_setting", "is not an option of fit. {hint}", "no es una opción de fit. {hint}")
SET_TWICE = error(
    "setting_given_twice",
    "is given under two names. Remove one.",
    "se indica con dos nombres. Quite uno.",
)
NOT_A_SWITCH = error("setting_not_a_switch", "must be true or false.", "debe ser true o false.")
NOT_A_PATH = error(
    "setting_not_a_path", "must be a file's name, in quotes.", "debe ser el nombre de un archivo, entre comillas."
)
NOT_ONE_VALUE = error("setting_not_one_value", "must be one number or text.", "debe ser un solo número o texto.")
NO_RECORDS = error(
    "fit_no_records",
    "Name the file of records, or give a settings file that has it under the key records.",
    "Indique el archivo de registros, o un archivo de ajustes que lo tenga en la clave records.",
)
CORRECT_FIRST = phrase(
    "correct_the_files_first",
    "No option settles all of this, so correct the files first.",
    "Ninguna opción lo resuelve todo, así que corrija antes los archivos.",
)
LIKELIEST = phrase(
    "command_with_likeliest_answers",
    "This command takes the likeliest answers. Check them, and run it:",
    "Esta orden toma las respuestas más probables. Compruébelas y ejecútela:",
)
FILL_IN = phrase(
    "command_with_blanks",
    "Put your answers in place of the words in capitals, check the others, and run:",
    "Ponga sus respuestas en lugar de las palabras en mayúsculas, compruebe las demás y ejecute:",
)
COMMAND = phrase("command_to_run", "{command}", "{command}")
