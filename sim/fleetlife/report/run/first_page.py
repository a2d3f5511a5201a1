"""Page one of `run`: the policy to go by, its cash, its saving, its range, and what could change it."""

from collections.abc import Iterator

from fleetlife.core.messages import cautions
from fleetlife.report.document import FIRST_PAGE_ROWS, Caveat, FirstPage, Grid
from fleetlife.report.run.checks import checks_line, disagreement
from fleetlife.report.run.costs import costs_by_category
from fleetlife.report.run.facts import facts, resale_caveat
from fleetlife.report.run.long_run import horizon_against_long_run, policy_against_life
from fleetlife.report.run.verdict import cost_range, decision, economic_lives, saving, undecided_policies
from fleetlife.report.run.view import MOST_ASSETS_TOLD, RunView
from fleetlife.report.run.years import budget_chart
from fleetlife.report.upkeep import consumption_sentence
from fleetlife.report.wording.caveats import beyond_the_data, with_warnings
from fleetlife.report.wording.short_life import short_life_sentence
from fleetlife.results.common import BoundedEstimate


def first_page(run: RunView) -> FirstPage:
    title = run.say("Life-cycle cost", "Coste del ciclo de vida")
    return FirstPage(
        decision=list(decision(run)),
        saving=" ".join(saving(run)),
        cost_range=cost_range(run),
        remarks=[consumption_sentence(run, run.chosen), economic_lives(run)],
        facts=list(facts(run)),
        caveats=with_warnings(_caveats(run), run.findings),
        table=_policies_grid(run, _leading(run), title) if run.has_choice else _categories_grid(run, title),
        figure=budget_chart(run),
        checks=checks_line(run),
    )


def other_policies(run: RunView) -> Iterator[Grid]:
    """Those for which page one has no room."""
    if names := [name for name in run.policies if name not in _leading(run)]:
        yield _policies_grid(run, names, run.say("The other policies", "Las demás políticas"))


def hints(run: RunView) -> Iterator[str]:
    say = run.say
    if disagreement(run):
        yield say(
            "Run it with another --seed and more --replications, and report it if the check still fails.",
            "Repita con otra --seed y más --replications, y notifíquelo si la comprobación sigue fallando.",
        )
    if undecided_policies(run):
        yield say("More --replications may tell the policies apart.", "Con más --replications quizá se distingan.")
    if run.has_choice and run.baseline is None:
        yield say(
            "For the saving against today's practice, name its policy: --set baseline=NAME",
            "Para ver el ahorro frente a la práctica actual, indique su política: --set baseline=NOMBRE",
        )


def _caveats(run: RunView) -> Iterator[Caveat]:
    yield disagreement(run)
    yield from (notice for notice in run.findings.notices if notice.is_a(cautions.UNLIKE_POLICIES))
    yield from horizon_against_long_run(run)
    lives = list(run.chosen["economic_life"].items())[:MOST_ASSETS_TOLD]
    yield from (policy_against_life(run, asset) for asset, _ in lives)
    beyond = beyond_the_data(run.findings)
    yield from beyond[:1]
    yield resale_caveat(run)
    yield from beyond[1:]
    for asset, life in list(run.best["economic_life"].items())[:MOST_ASSETS_TOLD]:
        if "short_life" in life:
            yield short_life_sentence(run, run.quoted(asset), life["short_life"])


def _leading(run: RunView) -> list[str]:
    """The cheapest policies in order, with the one to go by and today's among them."""
    wanted = sorted(run.policies, key=lambda name: name not in (run.chosen_name, run.baseline))[:FIRST_PAGE_ROWS]
    return [name for name in run.policies if name in wanted]


def _policies_grid(run: RunView, names: list[str], title: str) -> Grid:
    say, policies = run.say, [run.policies[name] for name in names]
    labels = [run.name(name) + (say(" (today)", " (actual)") if name == run.baseline else "") for name in names]
    columns = {
        say("Policy", "Política"): labels,
        say("Expected", "Esperado"): [run.round_amount(policy["lcc"]["mean"], run.gap) for policy in policies],
    }
    if run.varies:
        columns[say("Nine times in ten", "Nueve de cada diez veces")] = [
            f" {say('to', 'a')} ".join(run.likely_costs(policy)) for policy in policies
        ]
    if run.baseline is not None:
        columns[say("Saving against today", "Ahorro frente a la actual")] = [
            "-" if name == run.baseline else _difference(run, run.policies[name]["saving"]) for name in names
        ]
    else:
        columns[say("Over the cheapest", "Sobre la más barata")] = [
            "-" if policy["rank"] == 1 else _difference(run, policy["over_best"]) for policy in policies
        ]
    if run.chosen_name != run.best_name:
        gap = run.best["endless_over_best"]["mean"]
        columns[say("A year, in the long run", "Al año, a largo plazo")] = [
            run.round_amount(policy["endless_eac"]["mean"], gap) for policy in policies
        ]
    return Grid.of_columns(run.in_currency(title), columns)


def _difference(run: RunView, difference: BoundedEstimate) -> str:
    low, high = difference["interval"]
    is_unsure = low is not None and high is not None and low < 0 < high
    return run.round_amount(difference["mean"]) + (run.say(" (unsure)", " (incierto)") if is_unsure else "")


def _categories_grid(run: RunView, title: str) -> Grid:
    """With one policy: the largest items of its cost, and the total."""
    say, parts = run.say, sorted(costs_by_category(run), key=lambda part: -abs(part[1]))
    if len(parts) >= FIRST_PAGE_ROWS:
        named = FIRST_PAGE_ROWS - 2
        parts[named:] = [(say("All else", "Todo lo demás"), sum(cost for _, cost in parts[named:]))]
    rows = [[name, run.round_amount(cost)] for name, cost in parts]
    rows.append([say("Total, rounded", "Total, redondeado"), run.round_amount(run.best["lcc"]["mean"], run.gap)])
    return Grid(run.in_currency(title), [say("Category", "Categoría"), say("Expected", "Esperado")], rows)
