"""The warnings of the table reader, `fit` and `warranty` in Spanish, in the form that `spanish_warnings` reads.

Here {list} stands for names that may end in "and 3 more".
"""

_ROWS = {
    "1 row (row {})": "1 fila (fila {})",
    "{#} rows (rows {} and {#} more)": "{} filas (filas {} y {} más)",
    "{#} rows (rows {})": "{} filas (filas {})",
}
_LISTS = {"{} and {#} more": "{} y {} más", "{}": "{}"}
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
    '"{}" reads "{}", which is not a time of day': "«{}» dice «{}», que no es una hora",
    "a cancelled work order": "orden de trabajo anulada",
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
    "a time lower than the unit's previous one. The times were taken as ages and sorted. Check those readings; if a "
    "meter was changed, give --times dates.": (
        "tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Revise esas lecturas; si "
        "se cambió un horómetro, indique --times dates."
    ),
    "a time far from all the unit's others. It sways the fit, so check it for a slip.": (
        "tiempo muy alejado de los demás de su unidad. Pesa mucho en el ajuste: compruebe que no sea una errata."
    ),
    "a failure dated in the future. Each counts; check the dates and --date-order.": (
        "fallo con fecha futura. Todas cuentan; revise las fechas y --date-order."
    ),
    "no fault named. Each counts as a failure all the same.": ("sin fallo descrito. Aun así cuenta como fallo."),
    "a job other than a failure. Each counts as a life cut short.": (
        "trabajo que no es un fallo. Cada una cuenta como una vida censurada."
    ),
    "no date. Each counts as still working at --end.": "sin fecha. Cada una cuenta como operativa hasta --end.",
    "a time lower than the unit's previous one. The times were taken as ages and sorted. If they are times between "
    "events, give --times gaps; if separate lives, --kind lifetimes.": (
        "tiempo menor que el anterior de la unidad. Se tomaron como edades y se ordenaron. Si son tiempos entre "
        "eventos, indique --times gaps; si son vidas distintas, --kind lifetimes."
    ),
}
_OF_A_FILE = {
    'column "{}": read "{}" as {}, since commas separate the cells. If that is wrong, give {}.': (
        "columna «{}»: «{}» se leyó como {}, pues las comas separan las celdas. Si no es así, indique {}."
    ),
    'every row counts as a failure, whatever "{}" says: {list}. To tell them apart, give {}.': (
        "cada fila cuenta como un fallo, diga lo que diga «{}»: {list}. Para distinguirlas, indique {}."
    ),
    'took each "{}" for an overhaul. To confirm or change that, give {} if each restarts the clock, or {} if it is '
    "routine.": "cada «{}» se tomó por un mantenimiento mayor. Indique {} si reinicia el reloj, o {} si es rutinario.",
    'used the dates, since "{}" does not rise with them as an age would. --times ages or --times gaps uses it '
    "instead.": "se usaron las fechas, pues «{}» no crece con ellas. Para usarla, indique --times ages o --times gaps.",
    "the date of entry into service is unknown for {list}, so ages count from each one's first record. If that is not "
    "when it was new, give --in-service UNIT=DATE.": (
        "no se conoce la puesta en servicio de {list}, así que la edad se cuenta desde su primer registro. Si entonces "
        "no era nueva, indique --in-service UNIDAD=FECHA."
    ),
    "units with no end row count only up to their last record. If they ran on, give --end DATE.": (
        "las unidades sin fila de fin cuentan hasta su último registro. Si siguieron operando, indique --end FECHA."
    ),
    "{list} had no failure for long, and then many. If the records began after the units did, say when with --start, "
    "or give --start first.": (
        "en {list} no hubo fallos durante mucho tiempo, y luego muchos. Si los registros empezaron después que las "
        "unidades, diga cuándo con --start, o indique --start first."
    ),
    "all rows are taken as one unit's. If {list} names units, give --column unit=HEADER.": (
        "todas las filas se toman como de una sola unidad. Si {list} nombra unidades, indique --column unit=ENCABEZADO."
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
    "did not count {list}. To choose the costs, give {} for each.": (
        "no se contó {list}. Para elegir los costes, indique {} por cada uno."
    ),
    "did not use {list}. To use one, give {}.": "no se usó {list}. Para usar una columna, indique {}.",
    "ages are counted to today, {}. To fix the day, add {}.": (
        "las edades se cuentan hasta hoy, {}. Para fijar el día, añada {}."
    ),
    "each row is taken as a separate unit's life. If {list} names units, give --column unit=HEADER.": (
        "cada fila se toma como la vida de una unidad. Si {list} nombra unidades, indique --column unit=ENCABEZADO."
    ),
    '"{}" is taken as a meter, yet gains under 1% of the hours that pass. If it is how long each job took, give '
    "--times dates.": (
        "«{}» se toma como horómetro, pero suma menos del 1 % de las horas transcurridas. Si es la duración de cada "
        "trabajo, indique --times dates."
    ),
    '"{}" is taken as row numbers. If it counts units, name it as count.': (
        "«{}» se toma como numeración de filas. Si cuenta unidades, indíquela como count."
    ),
    '"{}" seems to be in {}, but is taken in {}, as --time-unit says.': (
        "«{}» parece estar en {}, pero rige --time-unit {}."
    ),
    "no date of entry into service is known, so ages count from --start.": (
        "no se conoce la puesta en servicio, así que la edad se cuenta desde --start."
    ),
    'no job has a number under "{}", so costs are left out.': (
        "ningún trabajo tiene cifra en «{}», así que no hay costes."
    ),
    "has no dates, so its costs are as written and --inflation does not change them.": (
        "no tiene fechas, así que --inflation no cambia sus costes."
    ),
    '"{}" is read as written, not multiplied out. Check its scale.': "«{}» se lee tal cual. Revise su escala.",
    '"{}" holds percentages, so 80% is read as 0.8, not as an amount.': (
        "«{}» tiene porcentajes, así que 80 % se lee como 0,8 y no como un importe."
    ),
    'column "{}": its dates up to the 12th are held as dates and the rest as text, as when a spreadsheet has swapped '
    "their day and month. Check them against the source.": (
        "columna «{}»: hasta el día 12 las fechas son fechas, y el resto texto, como cuando una hoja de cálculo "
        "intercambia día y mes. Compárelas con el original."
    ),
    '"{}" is taken as shares of the price.': "«{}» se toma como fracción del precio.",
    '"{}" never reaches 1% of the price. Check that both are on the same scale.': (
        "«{}» nunca llega al 1 % del precio. Compruebe que ambos estén en la misma escala."
    ),
    "took {} as the unit's first year of age.": "se tomó {} como el primer año de edad de la unidad.",
    "its price column or year 0 holds {list}, which --price overrides.": (
        "su columna de precio o su año 0 dice {list}, pero rige --price."
    ),
    'read the sheet "{}" and not {list}. The sheet option picks another.': (
        "se leyó la hoja «{}» y no {list}. La opción sheet elige otra."
    ),
    'a year alone under "{}" is taken as the middle of that year.': "en «{}», un año sin fecha se toma por su mitad.",
    "the same rows serve {} and {}. Check its type and sheet.": (
        "las mismas filas sirven a {} y a {}. Revise su type y su sheet."
    ),
}
_OF_ROWS = {
    '"{}" says sold or retired in {rows}, yet each counts as in service. Remove those that are not.': (
        "«{}» indica venta o baja en {rows}, pero todas cuentan como en servicio. Quite las que no lo estén."
    ),
    '"{}" does not take {rows}, of type {list}.': "«{}» no toma {rows}, de tipo {list}.",
    '"{}" is in {rows}, and each counts as a unit.': "«{}» está en {rows}, y cada una cuenta como una unidad.",
    '"{}" is unknown in {rows}, so its default holds.': (
        "«{}» se desconoce en {rows}, así que rige el valor por defecto."
    ),
    "left out {rows} for other reasons.": "descarte de {rows} por otros motivos.",
    **{f"left out {{rows}}: {english}.": f"descarte de {{rows}}: {spanish}." for english, spanish in _LEFT_OUT.items()},
    **{f"{{rows}}: {english}": f"{{rows}}: {spanish}" for english, spanish in _FLAGGED.items()},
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


def _filled(wordings: dict[str, str], hole: str, fillings: dict[str, str]) -> dict[str, str]:
    return {
        english.replace(hole, part): spanish.replace(hole, parte)
        for english, spanish in wordings.items()
        for part, parte in fillings.items()
    }


WORDINGS = {
    **{
        f"{{}}: {english}": f"{{}}: {spanish}"
        for english, spanish in _filled(_filled(_OF_ROWS, "{rows}", _ROWS) | _OF_A_FILE, "{list}", _LISTS).items()
    },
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
    "With fewer than {#} failures the Kijima models can fit by chance, so they are not ranked or plotted.": (
        "Con menos de {} fallos, los modelos de Kijima pueden ajustar por azar, así que no se comparan ni se dibujan."
    ),
    "The scenario has the power law, but imperfect repair fits better: try --model {}.": (
        "El escenario usa la ley de potencia, pero la reparación imperfecta ajusta mejor: pruebe --model {}."
    ),
    "{} is so uncertain that a few extreme draws will rule the mean of a run.": (
        "{} es tan incierta que unos pocos valores extremos dominarán la media de una simulación."
    ),
    "The {} has no best fit to these lives, and is left out.": (
        "La {} no tiene ajuste óptimo con estas vidas, y se omite."
    ),
    "--failure-cost gives an expected cost only over a period. Add --period.": (
        "--failure-cost solo da un coste esperado en un periodo. Añada --period."
    ),
}
REASONS = {
    **_LEFT_OUT,
    **{english.split(". ")[0]: spanish.split(". ")[0] for english, spanish in _FLAGGED.items()},
}
"""Why a row was left out or is doubtful."""
