"""`fit --backtest`."""

from fleetlife.core.notices import error, phrase, warning

NEEDS_DATES = error(
    "backtest_needs_dates",
    "needs an event log with a date on each row, and {source} is not one. If it has dates, name them with --column "
    "date=HEADER.",
    "necesita un registro de eventos con fecha en cada fila, y {source} no lo es. Si tiene fechas, indíquelas con "
    "--column date=ENCABEZADO.",
)
NEEDS_USE = error(
    "backtest_needs_use",
    "needs the use of a unit in a year: {option}.",
    "necesita el uso anual de una unidad: {option}.",
)
TOO_EARLY = error(
    "backtest_too_early",
    "leaves {failures:,} {failures:failure|failures} before {date} to fit, and at least {least} are needed, at "
    "different times. The records run from {first} to {last}: choose a later date.",
    "deja {failures:,} {failures:fallo|fallos} antes del {date} para ajustar, y hacen falta al menos {least}, "
    "repartidos en el tiempo. Los registros van del {first} al {last}: elija una fecha posterior.",
)
TOO_LATE = error(
    "backtest_too_late",
    "leaves nothing to forecast from {date} on. The records run from {first} to {last}: choose an earlier date.",
    "no deja nada que prever desde el {date}. Los registros van del {first} al {last}: elija una fecha anterior.",
)
CLASSES_LEFT_OUT = warning(
    "backtest_classes_left_out",
    "The backtest leaves out {classes}, with too few failures before {date} to fit.",
    "La prueba retrospectiva deja fuera {classes}, con muy pocos fallos antes del {date} para ajustar.",
)
NOT_KIJIMA = warning(
    "backtest_not_kijima",
    "The backtest is of the power law, and not of --model {model}.",
    "La prueba retrospectiva es de la ley de potencia, y no de --model {model}.",
)
MISSED = warning(
    "backtest_missed",
    "Fitted to the records before {date}, the same model's {level:.0%} band missed {what} in {missed} of {years} later "
    "years. Its forecasts are less sure than they look.",
    "Ajustado a los registros anteriores al {date}, la banda del {level:.0%} del mismo modelo no contuvo {what} en "
    "{missed} de {years} años posteriores. Sus previsiones son menos seguras de lo que parecen.",
)
THE_SPENDING = phrase("backtest_the_spending", "the spending", "el gasto")
THE_FAILURES = phrase("backtest_the_failures", "the count of failures", "el número de fallos")
NEEDS_YEARS = error(
    "backtest_needs_years",
    "needs costs by calendar year, and {source} has none. Remove it.",
    "necesita costes por año natural, y {source} no los tiene. Quítelo.",
)
NO_YEAR_BEFORE = error(
    "backtest_no_year_before",
    "leaves no year before {date} to fit. The records run from {first} to {last}: choose a later date.",
    "no deja ningún año anterior al {date} para ajustar. Los datos van de {first} a {last}: elija una fecha posterior.",
)
