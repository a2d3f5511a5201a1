"""What the reports of `optimize` and `sensitivity` share: wording for paths and values, axes and heat maps."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from fleetlife.report.render import style
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.path_names import path_name
from fleetlife.report.wording.view import View
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.variation import VariedSummary

if TYPE_CHECKING:
    from matplotlib.axes import Axes

V = TypeVar("V", bound=VariedSummary)
Row = dict[str, Any]
"""A row of a table, whose columns include the varied paths."""

ERRORS_IN_95 = 1.96
"""The standard errors in half of a 95% interval."""
LABEL_COLUMNS = 44
_MOST_TICKS = 16
_TITLE_COLUMNS = {"x": 70, "y": 40}
_TICK_COLUMNS = 20
_CROWDED_COLUMNS = 64  # of all the ticks' labels, past which they slant


class VariedView(View[V]):
    """Findings about varied paths, in a language."""

    def __init__(self, findings: Findings[V], language: Language, *, several_policies: bool = False) -> None:
        super().__init__(findings, language)
        self.axes = {axis["path"]: axis for axis in self.summary["vary"]}
        assets = self.summary["scenario"]["assets"]
        self.assets = [name for name, own in assets.items() if not own.get("rebuild") or name in own["replaced_by"]]
        """The types that have an economic life like for like."""
        self._several = {"assets": len(self.assets) > 1, "policies": several_policies}

    @property
    def lcc_title(self) -> str:
        return self.say("Mean life-cycle cost", "Coste medio del ciclo de vida")

    def rows(self, table: str) -> list[Row]:
        return rows_of(self.findings.tables.get(table, {}))

    def signed(self, value: float) -> str:
        return ("+" if value > 0 else "") + self.say.number(value)

    def figures(self, value: float) -> str:
        """A number as it would be typed, to eight figures."""
        return self.say.number(value, figures=8)

    def value(self, value: Any, is_rate: bool = False) -> str:
        if value is None:
            return "-"
        if isinstance(value, bool | list | dict):
            return json.dumps(value, ensure_ascii=False)
        if isinstance(value, str):
            return value
        return self.figures(100 * value) + self.say("%", " %") if is_rate else self.figures(value)

    def value_of(self, path: str, value: Any) -> str:
        return self.value(value, self.axes[path]["is_rate"])

    def short(self, path: str) -> str:
        """A path in words. It names its asset type or its policy only where there are several."""
        return path_name(path, self.say, [table for table, several in self._several.items() if several])

    def key_to(self, shown: Iterable[str]) -> Iterator[str]:
        """The paths behind the words, for the reader who goes on to edit the scenario."""
        if pairs := "; ".join(f"{self.short(path)} = {path}" for path in shown):
            yield self.say(f"In the scenario: {pairs}.", f"En el escenario: {pairs}.")

    def is_scale(self, path: str) -> bool:
        """Whether an axis's values are numbers, to be drawn to scale."""
        return all(type(value) in (int, float) for value in self.axes[path].get("values", ()))

    def name_axis(self, axes: "Axes", which: Any, path: str) -> None:
        """Title an axis that is drawn to scale."""
        title = style.label(self.short(path), _TITLE_COLUMNS[which])
        if self.axes[path]["is_rate"]:
            style.percent_axis(axes, which, title, self.say)
        else:
            (axes.xaxis if which == "x" else axes.yaxis).set_label_text(title)
        if self.axes[path]["whole"]:
            style.whole_ticks(axes, which)

    def name_places(self, axes: "Axes", which: Any, path: str, values: Sequence[Any]) -> None:
        """Title an axis whose values stand at 0, 1, 2..."""
        axis = axes.xaxis if which == "x" else axes.yaxis
        every = math.ceil(len(values) / _MOST_TICKS)
        texts = style.labels([self.value_of(path, value) for value in values], _TICK_COLUMNS)[::every]
        crowded = which == "x" and max(map(len, texts)) * len(texts) > _CROWDED_COLUMNS
        slant: dict[str, Any] = {"rotation": 35, "ha": "right"} if crowded else {}
        axis.set_ticks(range(0, len(values), every), texts, **slant)
        axis.set_label_text(style.label(self.short(path), _TITLE_COLUMNS[which]))

    def places(self, axes: "Axes", which: Any, path: str, values: Sequence[Any]) -> list[float]:
        """Title an axis, and say where along it each value stands."""
        if self.is_scale(path):
            self.name_axis(axes, which, path)
            return list(values)
        self.name_places(axes, which, path, values)
        return list(range(len(values)))

    def horizon(self) -> Iterator[str]:
        years = self.say.years(self.summary["scenario"]["horizon_years"])
        if "horizon_years" not in self.axes:
            yield self.say(
                f"Costs are in present value, over the scenario's horizon of {years}.",
                f"Los costes están en valor presente y abarcan el horizonte del escenario, de {years}.",
            )

    def engine_check(self) -> Iterator[str]:
        if self.summary["engine_check"]:
            yield self.say(
                "The compiled engine was replayed in SimPy at one point, and the two agree.",
                "El motor compilado se repitió en SimPy en un punto, y los dos coinciden.",
            )


def edges_of(places: Sequence[float]) -> list[float]:
    """The borders of cells around rising places."""
    if len(places) == 1:
        return [places[0] - 0.5, places[0] + 0.5]
    middles = [(a + b) / 2 for a, b in zip(places, places[1:], strict=False)]
    return [2 * places[0] - middles[0], *middles, 2 * places[-1] - middles[-1]]


def heat_map(axes: "Axes", xs: Sequence[float], ys: Sequence[float], cells: Any, top: float | None = None) -> Any:
    """Shade cells by row and column, the higher the darker, and give the colour bar. NaN leaves a cell hatched."""
    from matplotlib.colors import LinearSegmentedColormap

    shades = LinearSegmentedColormap.from_list("cost", ["#f2f7fb", "#8fb8d8", style.PRIMARY, "#12324d"])
    axes.grid(False)
    axes.patch.set(hatch="////", edgecolor=style.FAINT)
    mesh = axes.pcolormesh(edges_of(xs), edges_of(ys), cells, cmap=shades, vmax=top, edgecolors="face", linewidth=0.2)
    bar = axes.figure.colorbar(mesh, ax=axes, extend="neither" if top is None else "max", pad=0.02)
    bar.outline.set_visible(False)  # type: ignore[operator]
    if bar.solids is not None:
        bar.solids.set(rasterized=False, edgecolor="face")
    return bar
