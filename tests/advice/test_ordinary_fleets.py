"""A quick sample of analysis/follow_advice.py: the first fleet of each kind."""

import pytest

from advice import following


@pytest.mark.parametrize("seed", range(len(following.KINDS)), ids=following.KINDS)
def test_following_the_advice_costs_no_more_than_the_best_age_rule(seed):
    data = following.ordinary_fleet(seed)
    rule = following.best_age_rule(data)
    assert following.plan_over_rule(data, rule)[0] < 0.02
    if budget := following.budget_for(rule):
        assert following.plan_over_rule(data, rule, budget)[0] < 0.02
    apart, _ = following.life_against_plan(data) or (0.0, 0.0)
    assert abs(apart) < 0.005


@pytest.mark.parametrize("kind", ["alone", "crew"])
def test_so_does_following_it_with_consumption_change_outs_and_a_rebuild(kind):
    data = following.with_machine_keys(following.ordinary_fleet(following.KINDS.index(kind)))
    assert following.plan_over_rule(data, following.best_age_rule(data))[0] < 0.02
