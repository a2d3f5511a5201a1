"""The app in the browser."""

from fleetlife.core.notices import error, phrase

PORT_TAKEN = error(
    "app_port_taken",
    "cannot listen on port {port}: {reason}. Choose another, or 0 for a free one.",
    "no se puede escuchar en el puerto {port}: {reason}. Elija otro, o 0 para uno libre.",
)
RUNNING = phrase(
    "app_running",
    "Fleetlife is open at the address above. The project is in {folder}. Ctrl-C stops it.",
    "Fleetlife está abierto en la dirección de arriba. El proyecto está en {folder}. Ctrl-C lo detiene.",
)
BUSY = error(
    "app_busy",
    "Other work is still running. Wait for it, or cancel it.",
    "Hay otro trabajo en marcha. Espere a que termine, o cancélelo.",
)
WORK_FAILED = error(
    "app_work_failed",
    "The work stopped: {reason}. Your files are as they were. Try again, or report it with the terminal's output.",
    "El trabajo se detuvo: {reason}. Sus archivos siguen igual. Reinténtelo, o comuníquelo con la salida del terminal.",
)
NO_FILE = error("app_no_file", "Choose a file first.", "Elija primero un archivo.")
WRONG_KIND_OF_FILE = error(
    "app_wrong_kind_of_file",
    "this kind of file cannot be read here. Save it as one of {suffixes}.",
    "este tipo de archivo no se puede leer aquí. Guárdelo como uno de estos: {suffixes}.",
)
FILE_TOO_LARGE = error(
    "app_file_too_large",
    "Files may have {most:,} MB in all. Leave out the columns and years that are not needed.",
    "Los archivos pueden sumar {most:,} MB. Quite las columnas y los años que no hagan falta.",
)
ONE_FILE_FOR_EACH_USE = error(
    "app_one_file_for_each_use",
    "Choose one file as the records, and at most one as the register and one as the sales.",
    "Elija un archivo como historial, y como mucho uno como inventario y uno como ventas.",
)
OUTSIDE_THE_PROJECT = error(
    "app_outside_the_project",
    '"{name}" is outside the project, so the app does not read it. Upload it together with the file that names it.',
    "«{name}» está fuera del proyecto, así que la aplicación no lo lee. Súbalo junto con el archivo que lo nombra.",
)
NOT_A_NUMBER = error(
    "app_not_a_number",
    '"{text}" is not a number. Write it as 1250.5 or 1250,5.',
    "«{text}» no es un número. Escríbalo como 1250,5 o 1250.5.",
)
TWO_READINGS = error(
    "app_two_readings",
    '"{text}" can be read in two ways. Write {whole} for the thousands, or {text}0 for the decimals.',
    "«{text}» se puede leer de dos maneras. Escriba {whole} si son miles, o {text}0 si son decimales.",
)
NEEDED = error("app_needed", "This is needed.", "Este dato es necesario.")
NAME_TAKEN = error(
    "app_name_taken", '"{name}" is there already. Choose another name.', "«{name}» ya existe. Elija otro nombre."
)
ONE_SCENARIO = error(
    "app_one_scenario",
    "Choose one TOML file, together with any tables that it names.",
    "Elija un archivo TOML, junto con las tablas que nombre.",
)
CHANGED_TWICE = error(
    "app_changed_twice",
    "was changed both in the form and in the TOML. Undo one of the two.",
    "se cambió tanto en el formulario como en el TOML. Deshaga uno de los dos cambios.",
)
TWO_RUNS = error("app_two_runs", "Choose two different runs.", "Elija dos simulaciones distintas.")

READING = phrase("app_reading", "Reading the files", "Leyendo los archivos")
FITTING = phrase("app_fitting", "Fitting the fleet", "Ajustando la flota")
TESTING = phrase("app_testing", "Testing the forecast on past years", "Probando el pronóstico con años pasados")
STARTING = phrase("app_starting", "Starting", "Empezando")
