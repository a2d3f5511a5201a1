"""Page one of `life`: the age to replace at, the units due, the saving, its range, and what could change it."""

from collections.abc import Iterator

from fleetlife.report.document import FIRST_PAGE_ROWS, Chart, FirstPage, Grid
from fleetlife.report.life import due
from fleetlife.report.life.caveats import caveats
from fleetlife.report.life.chain import chain_sentence
from fleetlife.report.life.facts import facts
from fleetlife.report.life.saving import cost_range, saving
from fleetlife.report.life.verdict import answers, consequences, keep_and_look_again
from fleetlife.report.life.view import MOST_TOLD, LifeView
from fleetlife.report.wording.caveats import with_warnings
from fleetlife.report.wording.language import rounded
from fleetlife.results.life import AssetLife

_AROUND_SHORT_LIFE = (0.5, 1.5, 0.8, 1.2)
_MOST_AGES_NAMED = 4


def first_page(view: LifeView, asked: list[str], figure: Chart) -> FirstPage:
    """`asked` are the answers to further questions, such as the overhaul interval."""
    lives, units = list(_lives(view)), list(due.decision(view))
    remarks = list(asked)
    if len(view.shown) == 1:
        name, life = view.shown[0]
        remarks += consequences(view, life)
    if not units:
        remarks += [chain_sentence(view, name, life) for name, life in view.told if "chain" in life]
    return FirstPage(
        decision=[*units, *lives] if _leads_with_units(view) else [*lives, *units],
        saving=saving(view),
        cost_range=cost_range(view),
        remarks=remarks,
        facts=list(facts(view)),
        caveats=with_warnings(caveats(view), view.findings),
        table=_table(view),
        figure=figure,
        checks=_checks(view),
    )


def _leads_with_units(view: LifeView) -> bool:
    """Where a unit may give way to another type, the life of a new one like it is not the decision."""
    return any(d["challenger"] != d["asset"] or d["age_years"] is None for d in view.decisions)


def _lives(view: LifeView) -> Iterator[str]:
    say = view.say
    if len(view.shown) > MOST_TOLD:
        count = len(view.lives)
        unseen = {name: oldest for name in view.lives if (oldest := view.age_to_look_again(name))}
        known = {name: life for name, life in view.lives.items() if name not in unseen}
        ages = {name: view.advice(life)["years"] for name, life in known.items() if not life["at_limit"]}
        if 0 < len(ages) <= _MOST_AGES_NAMED:
            each = view.say.listed([f"{view.quoted(name)} {view.at_age(age)}" for name, age in ages.items()], len(ages))
            if _leads_with_units(view):
                yield say(f"If it is bought new, replace {each}.", f"Si se compra nueva, reemplace {each}.")
            else:
                yield say(f"Replace {each}.", f"Reemplace {each}.")
        elif ages:
            span = view.age_span(min(ages.values()), max(ages.values()))
            yield say(
                f"Replace each type at its own best age: {span}.", f"Reemplace cada tipo a su mejor edad: {span}."
            )
        if len(unseen) <= MOST_TOLD:
            yield from (keep_and_look_again(view, name, oldest) for name, oldest in unseen.items())
        else:
            yield say(
                f"Keep {len(unseen)} of the {count} types to the oldest age on record, and then look again.",
                f"Conserve {len(unseen)} de los {count} tipos hasta la mayor edad registrada, y vuelva a estudiarlos.",
            )
        if none := len(known) - len(ages):
            yield say(
                f"For {none} of the {count} types there is no economic life within the ages studied.",
                f"Para {none} de los {count} tipos no hay vida económica en las edades estudiadas.",
            )
    elif len(view.shown) == 1 and not _leads_with_units(view):
        yield from answers(view, *view.shown[0])
    else:
        told = [" ".join(answers(view, name, life, briefly=True)) for name, life in view.shown]
        yield from [" ".join(told)] if _leads_with_units(view) else told


def _table(view: LifeView) -> Grid:
    if len(view.decisions) > 1:
        return due.order_grid(view)
    if len(view.shown) > 1:
        return types_grid(view, FIRST_PAGE_ROWS)
    return _ages_grid(view, *view.shown[0])


def types_grid(view: LifeView, most: int) -> Grid:
    say, rows = view.say, []
    header = [say("Asset", "Equipo"), say("Life, years", "Vida, años"), say("Cost a year", "Coste anual")]
    for name, life in list(view.lives.items())[:most]:
        near, best = life["range_1_percent"], view.advice(life)
        within = "-" if view.short_life(life) else f"{view.age(near['low'])} - {view.age(near['high'])}"
        age = view.at_least(best["years"], life["at_limit"] and not view.short_life(life))
        cells = [age, view.round_amount(best["eac"]), within]
        if oldest := view.age_to_look_again(name):
            cells = [view.at_least(oldest, True), "-", "-"]
        rows.append([view.named(name), *cells])
    header.append(say("Within 1%", "A menos del 1 %"))
    notes, fitted = [], [life.get("fitted_range") for life in view.lives.values()][:most]
    if any(fitted):
        header.append(say("Life, nine times in ten", "Vida, nueve de cada diez veces"))
        for row, ages in zip(rows, fitted, strict=True):
            row.append(
                f"{view.age(ages['low'])} - {view.at_least(ages['high'], ages['high_at_limit'])}" if ages else "-"
            )
        notes.append(
            say("The last column allows for the errors of the fit.", "La última columna recoge los errores del ajuste.")
        )
    if any(cell.endswith("+") for row in rows for cell in row[1:]):
        notes.append(say("A + means that age or more.", "Un + significa esa edad o más."))
    if len(rows) < len(view.lives):
        notes.append(say("The other types come later.", "Los demás tipos vienen después."))
    title = view.titled("Economic life of each unit", "Vida económica de cada unidad")
    return Grid(title, header, rows, note=" ".join(notes))


def _ages_grid(view: LifeView, name: str, life: AssetLife) -> Grid:
    """The best age, today's, those at which the cost is clearly higher, and the last."""
    say, best, near = view.say, view.advice(life), life["range_1_percent"]
    costs = {row["year"]: row["eac"] for row in life["table"]} | {best["years"]: best["eac"]}
    around = [round(near["low"]) - 1, round(near["high"]) + 1, life["table"][-1]["year"]]
    if curve := view.short_curve(name):
        sooner_or_later = (min(curve, key=lambda age: abs(age - share * best["years"])) for share in _AROUND_SHORT_LIFE)
        around = [life["years"], *sooner_or_later]
        costs = curve | costs
    labels = {best["years"]: say(" (best)", " (la mejor)")}
    if life["at_limit"] and not view.short_life(life):
        labels = {best["years"]: ""}
    today = life.get("baseline")
    if today and "years" in today and today["years"] != best["years"]:
        costs[today["years"]], labels[today["years"]] = today["eac"], say(" (today)", " (actual)")
    wanted = [*labels, *around]
    wanted += sorted(costs, key=lambda age: abs(age - best["years"]))
    ages = sorted([age for age in dict.fromkeys(wanted) if age in costs][:FIRST_PAGE_ROWS])
    gap = abs(best["eac"]) / 200
    overs = [rounded(costs[age], gap) - rounded(best["eac"], gap) for age in ages]
    columns = {
        say("Replaced at", "Edad de reemplazo"): [view.lasting(age) + labels.get(age, "") for age in ages],
        say("Cost a year", "Coste anual"): [view.round_amount(costs[age], gap) for age in ages],
        say("Over the least", "Sobre el mínimo"): [view.round_amount(over) for over in overs],
    }
    who = view.subject(name)
    return Grid.of_columns(
        view.titled(f"Replacing {who} sooner or later", f"Reemplazar {who} antes o después"), columns
    )


def _checks(view: LifeView) -> str:
    say = view.say
    if view.is_simulated:
        return say(
            "Checks: the yearly cost is simulated. The appendix has the method and its sampling error.",
            "Comprobaciones: el coste anual es simulado. El anexo da el método y su error de muestreo.",
        )
    if all(reason["code"] == "uncertainty" for life in view.lives.values() for reason in life["reasons"]):
        return say(
            "Checks: these inputs meet every condition for an exact calculation. The appendix has the method.",
            "Comprobaciones: estos datos cumplen las condiciones para un cálculo exacto. Método en el anexo.",
        )
    return say(
        "Checks: these inputs do not meet every condition for an exact calculation. The appendix says which.",
        "Comprobaciones: estos datos no cumplen todas las condiciones para un cálculo exacto. El anexo dice cuáles.",
    )
