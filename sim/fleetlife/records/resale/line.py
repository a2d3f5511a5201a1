"""Log price as a line in age, with at most one bend.

    log price = level[class] + before · min(age, bend) + after · max(age - bend, 0) + error

Neither slope may be above zero. The bend is sought by least squares, and kept if it lowers the BIC.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import nnls

from fleetlife.records.resale.regression import Array, Codes, Regression, centred, regress

_SALES_IN_A_PIECE = 6
"""With fewer, one or two odd prices would set a piece's slope."""
_AGES_IN_A_PIECE = 3
"""In whole years. Any two ages lie on a line, so it takes a third to show one."""
_BEND_STEP_YEARS = 0.5
"""Most ages come from a model year, and are known no better."""
_BEND_PARAMETERS = 2
"""Its age, and a second slope."""
_LEAST_SCATTER = 0.005
"""Prices are rounded by about this share, so a closer fit is no evidence."""


@dataclass(frozen=True)
class AgeLine:
    straight: Regression
    """With no bend, which gives the average rate."""
    chosen: Regression
    """On `columns`."""
    bend: float | None = None

    def columns(self, ages: Array) -> list[Array]:
        """The years in each piece. A step at the bend has a slope of zero, and carries the error of the bend's age."""
        return [ages] if self.bend is None else _pieces(ages, self.bend)

    def logs(self, ages: Array) -> Array:
        """The log of value over that at age 0."""
        return self.chosen.slopes @ np.array(self.columns(ages))

    def variances(self, ages: Array, origin: Array) -> Array:
        """Of `logs` at some ages, less its mean at the ages of `origin`."""
        away = np.column_stack(self.columns(ages)) - np.mean(self.columns(origin), axis=1)
        return np.asarray((away @ self.chosen.covariance * away).sum(axis=1))


def fit_line(logs: Array, ages: Array, classes: Codes | None = None) -> AgeLine:
    classes = np.zeros(len(logs), np.intp) if classes is None else classes
    straight = regress(logs, [ages], classes)
    bends = [bend for bend in np.arange(0, ages.max(), _BEND_STEP_YEARS).tolist() if can_bend(ages, bend)]
    if straight.slopes[0] >= 0 or not bends:
        return AgeLine(straight, straight)
    bend = min(bends, key=lambda age: _falling_pieces(logs, ages, classes, age)[1].var())
    slopes, errors = _falling_pieces(logs, ages, classes, bend)
    # One odd sale, such as a wrong model year, must not make a bend. So the one that favours it most has no vote.
    others = np.arange(len(logs)) != np.argmax(straight.errors**2 - errors**2)
    if not _is_bend_better(logs[others], ages[others], np.unique(classes[others], return_inverse=True)[1], bend):
        return AgeLine(straight, straight)
    free = regress(logs, _pieces(ages, bend), classes)
    return AgeLine(straight, replace(free, slopes=slopes, errors=errors), bend)


def can_bend(ages: Array, bend: float) -> bool:
    """Whether both pieces would rest on enough sales and ages."""
    pieces = (ages[ages <= bend], ages[ages > bend])
    return all(len(own) >= _SALES_IN_A_PIECE and len(np.unique(own.round())) >= _AGES_IN_A_PIECE for own in pieces)


def _pieces(ages: Array, bend: float) -> list[Array]:
    return [np.minimum(ages, bend), np.maximum(ages - bend, 0), (ages > bend).astype(float)]


def _falling_pieces(logs: Array, ages: Array, classes: Codes, bend: float) -> tuple[Array, Array]:
    """The slopes and the errors of least squares, with no step and no rise."""
    x = np.column_stack([centred(column, classes) for column in _pieces(ages, bend)[:2]])
    y = centred(logs, classes)
    falls, _ = nnls(-x, y)
    return np.append(-falls, 0.0), y + x @ falls


def _is_bend_better(logs: Array, ages: Array, classes: Codes, bend: float) -> bool:
    """Than one straight line, and than one for each class, since classes that fall at different rates are no bend."""
    shared = _bic(regress(logs, [ages], classes).errors, 0)
    separate = _bic(_errors_by_class(logs, ages, classes), int(classes.max()))
    return _bic(_falling_pieces(logs, ages, classes, bend)[1], _BEND_PARAMETERS) < min(shared, separate)


def _errors_by_class(logs: Array, ages: Array, classes: Codes) -> Array:
    """About each class's own straight line."""
    x = centred(ages, classes)
    y = centred(logs, classes)
    spreads = np.bincount(classes, x * x)
    slopes = np.bincount(classes, x * y) / np.where(spreads > 0, spreads, 1)
    return np.asarray(y - slopes[classes] * x)


def _bic(errors: Array, parameters: int) -> float:
    """`parameters` counts those beyond one straight line's."""
    count = len(errors)
    return float(count * np.log(max(float(errors @ errors) / count, _LEAST_SCATTER**2)) + parameters * np.log(count))
