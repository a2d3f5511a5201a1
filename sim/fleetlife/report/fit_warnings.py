"""The warnings of the table reader, `fit` and `warranty` in Spanish, in the form that `spanish_warnings` reads."""

_ROWS = {
    "1 row (row {})": "1 fila (fila {})",
    "{#} rows (rows {} and {#} more)": "{} filas (filas {} y {} más)",
    "{#} rows (rows {})": "{} filas (filas {})",
}
_LEFT_OUT = {
    "it holds totals": "contiene totales",
    "it has no label and is taken for totals": "no tiene rótulo y se toma por totales",
    "it is a note below the table": "es una nota al pie",
    "it is above the header": "está por encima del encabezado",
    "it repeats the header": "repite el encabezado",
    "it is year 0, and a list by age starts with year 1": "es el año 0, y una lista por edad empieza en el año 1",
    'it has more cells than the header, as from a stray "{}"': "tiene celdas de más, quizá por un «{}» suelto",
    "a repeated row": "fila repetida",
    "a failure at age 0, to which no model gives a likelihood": "fallo a la edad 0, que ningún modelo admite",
    "a failure that only marks the start of its unit's records": "fallo que solo marca el inicio del registro",
    '"{}" has no value': "«{}» no tiene valor",
    '"{}" reads "{}", which is not a number': "«{}» dice «{}», que no es un número",
    '"{}" reads "{}", which is not a date': "«{}» dice «{}», que no es una fecha",
    '"{}" reads "{}", an unknown event': "«{}» dice «{}», un evento desconocido",
}
_FLAGGED = {
    "a repeated row. Each counts; --drop-repeats leaves the repeats out.": (
        "fila repetida. Todas cuentan; --drop-repeats descarta las repetidas."
    ),
    'a broken line or unreadable cost. The cost reads "{}". Each counts as an event of the mean cost.': (
        "línea rota o coste ilegible. El coste dice «{}». Cada una cuenta como un evento de coste medio."
    ),
    "no cost. Each counts as an event of the mean cost.": "sin coste. Cada una cuenta como un evento de coste medio.",
    "a negative cost. Each counts as an event, and its cost as a credit.": (
        "coste negativo. Cada una cuenta como un evento, y su coste como un abono."
    ),
    "a cost of zero. Each counts as free, which lowers the mean if it was not.": (
        "coste cero. Cada una cuenta como gratuita, lo que baja la media si no lo fue."
    ),
    "a time lower than the unit's previous one. The times were taken as ages and sorted. Check those readings.": (
        "tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Revise esas lecturas."
    ),
    "a time lower than the unit's previous one. The times were taken as ages and sorted. If they are times between "
    "events, give --times gaps.": (
        "tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Si son tiempos entre "
        "eventos, indique --times gaps."
    ),
}
_OF_A_FILE = {
    'column "{}": read "{}" as {}, since commas separate the cells. If that is wrong, give {}.': (
        "columna «{}»: «{}» se leyó como {}, pues las comas separan las celdas. Si no es así, indique {}."
    ),
    'every row counts as a failure, whatever "{}" says: {}. To tell them apart, give {}.': (
        "cada fila cuenta como un fallo, diga lo que diga «{}»: {}. Para distinguirlas, indique {}."
    ),
    'took each "{}" for an overhaul. To confirm or change that, give {} if each restarts the clock, or {} if it is '
    "routine.": "cada «{}» se tomó por un mantenimiento mayor. Indique {} si reinicia el reloj, o {} si es rutinario.",
    'used the dates, since "{}" does not rise with them as an age would. --times ages or --times gaps uses it '
    "instead.": "se usaron las fechas, pues «{}» no crece con ellas. Para usarla, indique --times ages o --times gaps.",
    "the date of entry into service is unknown for {}, so ages count from each one's first record. If that is not "
    "when it was new, give --in-service UNIT=DATE.": (
        "no se conoce la puesta en servicio de {}, así que la edad se cuenta desde su primer registro. Si entonces "
        "no era nueva, indique --in-service UNIDAD=FECHA."
    ),
    "units with no end row count only up to their last record. If they ran on, give --end DATE.": (
        "las unidades sin fila de fin cuentan hasta su último registro. Si siguieron operando, indique --end FECHA."
    ),
    "{} had no failure for long, and then many. If the records began after the units did, say when with --start, or "
    "give --start first.": (
        "en {} no hubo fallos durante mucho tiempo, y luego muchos. Si los registros empezaron después que las "
        "unidades, diga cuándo con --start, o indique --start first."
    ),
    "all rows are taken as one unit's. If {} names units, give --column unit=HEADER.": (
        "todas las filas se toman como de una sola unidad. Si {} nombra unidades, indique --column unit=ENCABEZADO."
    ),
    '"{}" and "{}" count as two units. If they are one, spell them alike.': (
        "«{}» y «{}» cuentan como dos unidades. Si son una, escríbalas igual."
    ),
    "has no column of status, so every life is taken to have ended in failure.": (
        "no tiene columna de estado, así que se supone que cada vida acabó en fallo."
    ),
    "has no resale column, so a used unit sells for nothing. {} names one.": (
        "no tiene columna de reventa, así que una unidad usada no vale nada. Puede indicarla con {}."
    ),
    "did not count {}. To choose the costs, give {} for each.": (
        "no se contó {}. Para elegir los costes, indique {} por cada uno."
    ),
    "did not use {}. To use one, give {}.": "no se usó {}. Para usar una columna, indique {}.",
    "ages are counted to today, {}. To fix the day, add {}.": (
        "las edades se cuentan hasta hoy, {}. Para fijar el día, añada {}."
    ),
}
_NO_KIJIMA = {
    "they need each unit's repairs from new, and some units entered observation late": (
        "necesitan todas las reparaciones de cada unidad, y algunas entraron tarde en observación"
    ),
    "too few repairs were followed by more running": "hay muy pocas reparaciones seguidas de más operación",
    "they are slow on so long a log; --kijima fits them all the same": (
        "son lentos con un registro tan largo; --kijima los ajusta de todos modos"
    ),
}

WORDINGS = {
    **{
        f"{{}}: left out {rows}: {english}.": f"{{}}: se descarta{'' if rows[0] == '1' else 'n'} {filas}: {spanish}."
        for rows, filas in _ROWS.items()
        for english, spanish in _LEFT_OUT.items()
    },
    **{
        f"{{}}: {rows}: {english}": f"{{}}: {filas}: {spanish}"
        for rows, filas in _ROWS.items()
        for english, spanish in _FLAGGED.items()
    },
    **{f"{{}}: {english}": f"{{}}: {spanish}" for english, spanish in _OF_A_FILE.items()},
    **{
        f"The Kijima models were not fitted: {english}.": f"No se ajustaron los modelos de Kijima: {spanish}."
        for english, spanish in _NO_KIJIMA.items()
    },
    "{#}% of the failures share their time with the unit's previous one. The Kijima models mistake such bunching for "
    "an effect of repair, so they are not ranked or plotted, and should not be relied on.": (
        "El {} % de los fallos coincide en el tiempo con el anterior de su unidad. Los modelos de Kijima confunden "
        "eso con un efecto de la reparación, así que no se comparan ni se dibujan, y no son de fiar."
    ),
    "The units differ more than chance allows (their counts vary {#} times as much), so the bounds and p-values are "
    "too sure. See the table of units, and fit like units together with --unit.": (
        "Las unidades difieren más de lo que explica el azar (sus fallos varían {} veces más), así que los límites y "
        "los valores p son demasiado seguros. Vea la tabla de unidades, y agrupe las semejantes con --unit."
    ),
    "{}: is the same at every age, but in the log the older half of the failures cost {#} times the younger. Compare "
    "with `fleetlife life` on the result's yearly_costs.csv.": (
        "{}: es igual a toda edad, pero en el registro la mitad más tardía de los fallos costó {} veces la más "
        "temprana. Compare con `fleetlife life` sobre el yearly_costs.csv del resultado."
    ),
    "For yearly costs by age, give {} ({}).": "Para obtener los costes anuales por edad, indique {}.",
    "The log has overhauls but not their cost, so the scenario has none and ages further than the log's units did. "
    "Give --overhaul-cost.": (
        "El registro tiene mantenimientos mayores pero no su coste, así que el escenario no los incluye y envejece "
        "más que las unidades registradas. Indique --overhaul-cost."
    ),
}
