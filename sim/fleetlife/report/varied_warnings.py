"""The warnings of `optimize` and `sensitivity` in Spanish, in the form that `spanish_warnings` reads."""

_SIDES = {"low": "inferior", "high": "superior"}
_BEYOND = {
    "A better one may lie beyond: widen the range.": "Puede haber uno mejor más allá: amplíe el intervalo.",
    "The scenario allows nothing beyond it.": "El escenario no admite nada más allá.",
}

WORDINGS = {
    '{}: policy "{}" sets this itself, so it is varied there, as {}.': (
        "{}: la política «{}» fija este valor, así que se varía en ella, como {}."
    ),
    '{}: policy "{}" still sets {}, whatever is varied.': "{}: la política «{}» sigue fijando {}.",
    **{
        f"{{}}: is a {kind} in the scenario, and each varied number replaces the whole of it.": (
            f"{{}}: es una {tipo} en el escenario, y cada número probado la sustituye entera."
        )
        for kind, tipo in (("list", "lista"), ("table", "tabla"))
    },
    "{}: is not in the scenario, so it is added and costs nothing. Add it with its cost.": (
        "{}: no está en el escenario, así que se añade sin coste. Añádalo con su coste."
    ),
    "{}: is varied, so its distribution under [uncertainty] is left out.": (
        "{}: se varía, así que se omite su distribución de [uncertainty]."
    ),
    "{#} of the {#} points are not valid, and the table of points says why. The first is {}": (
        "{} de los {} puntos no son válidos, y la tabla de puntos dice por qué. El primero es {}"
    ),
    '{}: changes nothing under policy "{}" in this range.': "{}: no influye con la política «{}» en este intervalo.",
    **{
        f"{{}}: the objective is the same at {{#}} and at the {side} edge of its range, {{#}}. If this is a trigger, "
        "it may never act within the horizon.": (
            f"{{}}: el objetivo es igual en {{}} y en el extremo {lado} de su intervalo, {{}}. Si es un umbral, puede "
            "que nunca actúe dentro del horizonte."
        )
        for side, lado in _SIDES.items()
    },
    **{
        f"{{}}: the best value, {{#}}, is at the {side} edge of its range. {advice}": (
            f"{{}}: el mejor valor, {{}}, está en el extremo {lado} de su intervalo. {consejo}"
        )
        for side, lado in _SIDES.items()
        for advice, consejo in _BEYOND.items()
    },
    "{}: the best value, {#}, is beside a jump: {#} costs {#} more. An event crosses a year's end or the horizon "
    "there, so do not round it that way.": (
        "{}: el mejor valor, {}, está junto a un salto: {} cuesta {} más. Allí un suceso cruza un fin de año o el "
        "horizonte, así que no redondee en ese sentido."
    ),
    "{}: changes how costs are counted, so the points are not like for like.": (
        "{}: cambia la forma de contar los costes, así que los puntos no son comparables."
    ),
    **{
        f"On fresh random numbers the best point's {level} is {{#}}%, just under the floor of {{#}}%. Raise the floor "
        "a little, or use more replications.": (
            f"Con números aleatorios nuevos, {nivel} del mejor punto es del {{}} %, algo menos que el mínimo del "
            "{} %. Suba un poco el mínimo o use más réplicas."
        )
        for level, nivel in (("availability", "la disponibilidad"), ("service level", "el nivel de servicio"))
    },
    "The best scenario holds the winning policy alone, since another cannot run with it: {}": (
        "El mejor escenario solo tiene la política ganadora, porque otra no admite sus valores: {}"
    ),
    "{}: is left out, since it is not valid if moved either way.": "{}: se omite: al moverlo deja de ser válido.",
    "{}: has over {#} numbers, and is left out.": "{}: tiene más de {} números y se omite.",
    "{}: are correlated, so they share one index.": ("{}: están correlacionados, así que comparten un índice."),
    "{}: the noise of events hides the inputs' effect. Raise --replications or --samples.": (
        "{}: el azar de los sucesos oculta el efecto de los datos. Aumente --replications o --samples."
    ),
    "{}: {#}% of its variance is noise, so its indices are those of a blurred life. Raise --replications to sharpen "
    "them.": "{}: el {} % de su varianza es ruido, así que sus índices son aproximados. Aumente --replications.",
    "--change is not used, since the inputs are those under [uncertainty].": (
        "--change no se usa, porque los datos son los de [uncertainty]."
    ),
}
