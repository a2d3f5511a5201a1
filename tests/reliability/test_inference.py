import math

import pytest

from fleetlife import InputError, reliability


def poisson_at_most(count, mean):
    return sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(count + 1))


@pytest.mark.parametrize(
    ("options", "total", "stopped_at_failure"),
    [
        ({"units": 10}, 60 + 7 * 30, True),
        ({"units": 10, "replacement": True}, 300, True),
        ({"units": 2, "replacement": True}, 60, True),
        ({"units": 10, "stopped_at": 50}, 60 + 7 * 50, False),
        ({"units": 10, "replacement": True, "stopped_at": 50}, 500, False),
        ({"units": 3, "stopped_at": 50}, 60, True),
    ],
)
def test_time_on_test(options, total, stopped_at_failure):
    test = reliability.life_test([30, 10, 20], **options)
    assert test == reliability.LifeTest(total, 3, stopped_at_failure=stopped_at_failure)
    assert (test.mean_life, test.failure_rate) == (total / 3, 3 / total)


@pytest.mark.parametrize(("stopped_at_failure", "seen"), [(True, 6), (False, 7)])
def test_bounds_leave_their_share_in_each_poisson_tail(stopped_at_failure, seen):
    test = reliability.LifeTest(1000, 7, stopped_at_failure=stopped_at_failure)
    low, high = test.bounds(0.8)
    assert poisson_at_most(seen, 1000 / low) == pytest.approx(0.1)
    assert 1 - poisson_at_most(6, 1000 / high) == pytest.approx(0.1)
    assert test.lower_bound(0.9) == pytest.approx(low)


@pytest.mark.parametrize("stopped_at_failure", [True, False])
def test_the_test_rejects_just_the_means_outside_the_bounds(stopped_at_failure):
    test = reliability.LifeTest(1000, 7, stopped_at_failure=stopped_at_failure)
    low, high = test.bounds(0.95)
    means = (0.999 * low, 1.001 * low, 0.999 * high, 1.001 * high)
    assert [test.test(mean).rejected for mean in means] == [True, False, False, True]
    assert (test.test(low).critical_high, test.test(high).critical_low) == pytest.approx((1000, 1000))
    assert test.test(low, alternative="greater").p_value == pytest.approx(0.025)
    assert test.test(high, alternative="less").p_value == pytest.approx(0.025)


def test_a_test_without_failures_still_bounds_the_mean():
    test = reliability.life_test([], units=10, stopped_at=100)
    assert test.lower_bound(0.9) == pytest.approx(1000 / math.log(10))
    assert (test.mean_life, test.bounds()[1], test.failure_rate) == (math.inf, math.inf, 0)
    assert test.test(250, alternative="greater").p_value == pytest.approx(math.exp(-4))
    assert test.test(1e9, alternative="less").p_value == 1


def test_z_test():
    sample = {"sample_mean": 9.5, "mean": 10, "sd": 2, "size": 64}
    both = reliability.z_test(**sample)
    assert (both.statistic, both.p_value, both.rejected) == (-2, pytest.approx(math.erfc(math.sqrt(2))), True)
    assert (both.critical_low, both.critical_high) == pytest.approx((-1.959964, 1.959964))
    assert not reliability.z_test(**sample, significance=0.01).rejected
    less, greater = (reliability.z_test(**sample, alternative=side) for side in ("less", "greater"))
    assert (less.p_value, less.critical_low, less.critical_high) == pytest.approx((both.p_value / 2, -1.644854, None))
    assert (greater.p_value, greater.rejected) == (pytest.approx(1 - both.p_value / 2), False)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reliability.life_test([1, 2, 3], units=2), "replacement=True"),
        (lambda: reliability.life_test([], units=2), "Give stopped_at"),
        (lambda: reliability.life_test([5, math.nan], units=2), r"failure_times: .*\(item 2\)"),
        (lambda: reliability.life_test([5], units=2, stopped_at=4), "before the last failure"),
        (lambda: reliability.life_test([5], units=2, replacement="no"), "replacement: must be True or False"),
        (lambda: reliability.LifeTest(100, 0), "stopped_at_failure=False"),
        (lambda: reliability.LifeTest(100, 2).bounds(90), "confidence: must be a fraction"),
        (lambda: reliability.LifeTest(100, 2).test(5, alternative="grater"), 'Did you mean "greater"'),
        (lambda: reliability.LifeTest(100, 2).test(5, significance=0.95), "Give 0.05"),
        (lambda: reliability.z_test(sample_mean=1, mean=0, sd=0, size=4), "sd: must be a number above 0"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
