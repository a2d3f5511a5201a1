"""Random scenarios that use every feature of the model. With `ties`, round numbers make events fall together."""

import random

from fleetlife import InputError, load


class Maker:
    def __init__(self, seed, ties):
        self.random, self.ties = random.Random(seed), ties
        self.for_units = random.Random(f"units {seed}")  # apart, so that the other keys keep their draws

    def chance(self, p):
        return self.random.random() < p

    def pick(self, *options):
        return self.random.choice(options)

    def number(self, *round_values):
        value = self.pick(*round_values)
        return value if self.ties else value * self.random.uniform(0.7, 1.3)

    def some(self, p, **options):
        return {key: value for key, value in options.items() if self.chance(p)}

    def quantity(self, mean):
        if self.chance(0.8 if self.ties else 0.2):
            return mean
        return self.pick(
            {"dist": "exponential", "mean": mean},
            {"dist": "lognormal", "mean": mean, "sd": mean / 2},
            {"dist": "gamma", "mean": mean, "sd": mean * self.pick(0.5, 1.5)},
            {"dist": "weibull", "shape": 1.5, "scale": mean},
            {"dist": "normal", "mean": mean, "sd": mean / 2},
            {"dist": "uniform", "low": 0, "high": 2 * mean},
            {"dist": "triangular", "low": 0, "mode": mean, "high": 2 * mean},
            {"dist": "pert", "low": 0, "mode": mean, "high": 3 * mean},
            {"dist": "empirical", "values": [0, mean, 2 * mean], "weights": [1, 2, 1]},
        )

    def job(self, key, spares):
        job = self.some(0.6, **{key: self.quantity(self.number(365, 730, 2190))})
        return job | (self.some(0.4, spare=self.pick(*spares)) if spares else {})

    def mode(self, spares):
        mode = {"cost": self.quantity(self.number(100, 900)), **self.job("repair_hours", spares)}
        mode |= self.some(0.3, cost_factor=self.pick(1.5, {"first": 0.5, "growth": 0.3}, [0, 2, 1] * 5))
        if self.chance(0.25):
            law = self.pick(1.5, {"first": 1, "step": 0.5}, [0, 2, 1] * 5)
            return mode | {"per_year": law, "repair": self.pick("minimal", "minimal", "replace")}
        kijima = {"model": self.pick("kijima1", "kijima2"), "q": self.pick(0, 0.4, 1)}
        phases = [{"from_hours": self.number(4380), "shape": 1.4}, {"from_hours": 17_520, "scale_hours": 9000}]
        return mode | {
            "shape": self.pick(0.6, 1, 1.7, 2.5),
            "scale_hours": self.number(6000, 12_000, 30_000),
            "repair": self.pick("minimal", "minimal", "perfect", "replace", kijima),
            **self.some(0.3, phases=phases),
        }

    def health(self):
        modifiers = self.some(
            0.4,
            recorded={"by_month": [1, 1.2, 0.9, 1.1, 1]},
            overhauls={"state": "overhauls", "thresholds": [1, 3], "values": [1, 1.1, 1.2]},
            starts={"state": "starts", "thresholds": [2, 6], "values": [1, 1.1, 1.3]},
            idle={"state": "idle_share", "thresholds": [0.25, 0.5], "values": [1, 1.05, 1.1]},
            leaks=[1, 1.3],
        )
        return {
            "normal_life_hours": self.number(20_000, 40_000),
            "rated_load": 100,
            "max_load": 120,
            "step_months": self.number(6, 12),
            "modifiers": modifiers | {"wear": [1, 1.1, 1.5, 2]},
            **self.some(0.4, drift="random", starts_per_year=4, load=self.pick(80, 115, [90, 120, 0, 100])),
        }

    def asset(self, spares, healthy):
        count = self.pick(1, 2, 3, 5)
        use = self.pick({}, {"hours_per_year": self.number(4380, 6000)}, {"hours_per_month": [730, 0, 365, 744]})
        old = {"age_years": self.number(1, 2.5), "hours": 4000, **self.some(0.5, hours_since_overhaul=730)}
        old |= self.some(0.5, failure_factor=self.pick(0, 0.5, 3))
        old |= self.some(0.5, rungs={"wear": 3}) if healthy else {}
        return {
            "count": count,
            "price": 10_000,
            "tax_depreciation": self.pick({"method": "macrs", "years": 3}, {"method": "sum-of-digits", "years": 4}),
            "failures": {f"mode {i}": self.mode(spares) for i in range(self.pick(0, 1, 1, 2, 3))},
            **use,
            **({"health": self.health()} if healthy else {}),
            **self.some(
                0.45,
                duty=self.random.randint(1, count),
                resale={"method": "straight-line", "years": 5, "salvage": 1000},
                annual_costs={"fuel": {"first": 500, "growth": 0.1}, "rent": 70},
                revenue=900,
                downtime_cost_per_hour=2,
                shortfall_cost_per_hour=3,
                warranty=self.some(0.6, after_purchase_months=12, after_repair_months=3),
                in_service=[old],
            ),
        }

    def rules(self, spares, healthy):
        overhaul = self.some(0.5, every_hours=self.number(4380, 8760), every_years=self.number(0.5, 1, 2))
        replace = self.some(
            0.25,
            at_years=self.number(1, 2, 3),
            at_hours=self.number(8760, 17_520),
            at_failure=self.pick(1, 3),
            repair_cost_limit=800,
            fleet_dates_years=[1, self.number(2, 3)],
        )
        if healthy:
            overhaul |= self.some(0.4, at_health=self.number(1.5, 2))
            replace |= self.some(0.25, at_health=self.number(2, 3))
        rules = self.some(0.3, inspection={"every_months": self.number(3, 6), "cost": 10})
        if overhaul:
            replace |= self.some(0.25, at_overhaul=self.pick(1, 2))
            details = self.some(0.35, effectiveness=0.5, step_months=3)
            rules["overhaul"] = overhaul | details | self.job("duration_hours", spares) | {"cost": self.quantity(500)}
        if replace:
            rules["replace"] = replace | self.job("duration_hours", spares)
        return rules

    def add_successors(self, data):
        """A candidate, and the ways in which places pass from type to type."""
        assets, spares, policy, healthy = data["assets"], list(data["spares"]), data["policies"]["p"], self.chance(0.5)
        owned, available = list(assets), self.pick(0, 0, 1.5)
        candidate = {
            key: value for key, value in self.asset(spares, healthy).items() if key not in ("duty", "in_service")
        }
        assets["candidate"] = candidate | {"count": 0, "price": 12_000, "available_from_years": available}
        policy["assets"]["candidate"] = self.rules(spares, healthy)
        for name, asset in assets.items():
            progress = self.some(0.7, price=-0.05, running_cost=self.pick(-0.1, 0.03))
            asset |= self.some(0.4, progress=progress, max_age_years=self.number(2, 3))
            asset |= self.some(0.5, replaced_by=self.random.sample(list(assets), 2))
            if "replace" in policy["assets"][name] and self.chance(0.5):
                policy["assets"][name]["replace"]["with"] = self.pick(*asset.get("replaced_by", assets))
        schedule = []
        for name in owned:
            for number in range(assets[name]["count"]):
                for date in (0, self.number(1), self.number(2.5)):
                    choices = [
                        c for c in assets[name].get("replaced_by", assets) if c != "candidate" or date >= available
                    ]
                    named = self.some(0.7, **{"with": self.pick(*choices)})
                    if self.chance(0.3):
                        schedule.append({"unit": f"{name} {number + 1}", "at_years": date, **named})
        policy |= self.some(0.6, replace={"schedule": schedule})

    def add_unit_keys(self, data):
        """Only values that are valid, since a refusal would draw the whole scenario again."""
        assets, pick = data["assets"].values(), self.for_units.choice
        has_room = all("hours_per_year" in asset for asset in assets)
        for asset in assets:
            for row in asset.get("in_service", []):
                row["cost_factor"] = pick([1, 0, 0.5, 2])
                row["use_factor"] = pick([1, 0.5, 0.8, 1.125 if has_room else 0.25])
                row["value"] = pick([None, 0, 3000, 9000]) if "resale" in asset else None

    def scenario(self):
        data = self.like_for_like()
        if self.chance(0.4):
            self.add_successors(data)
        self.add_unit_keys(data)
        return data

    def like_for_like(self):
        spares = {
            f"part {i}": {
                "stock": self.pick(0, 1, 2),
                "lead_time_hours": self.quantity(self.number(730, 2190)) if self.chance(0.85) else 0,
                **self.some(0.4, reorder_point=self.pick(0, 2), order_quantity=2, price=50, holding_cost_per_year=20),
            }
            for i in range(self.pick(0, 1, 2))
        }
        healthy = {f"type {i}": self.chance(0.5) for i in range(self.pick(1, 1, 2))}
        crews = {"crews": self.pick(1, 2), **self.some(0.5, crew_cost_per_year=300)} if self.chance(0.7) else {}
        return {
            "format": 1,
            "horizon_years": self.number(3, 4.5, 6),
            "economics": {
                "discount_rate": self.pick(0, 0.08, -0.02),
                "timing": self.pick("year-end", "mid-year", "year-start", "continuous"),
                **self.some(0.4, inflation=0.03, tax_rate=0.3),
            },
            "fleet": crews | self.some(0.5, planned_work="run-on"),
            "spares": spares,
            "assets": {name: self.asset(list(spares), has) for name, has in healthy.items()},
            "policies": {"p": {"assets": {name: self.rules(list(spares), has) for name, has in healthy.items()}}},
        }


def generated_scenario(seed, kind=Maker):
    """A valid scenario. Odd seeds are full of simultaneous events."""
    maker = kind(seed, ties=seed % 2 == 1)
    for _ in range(20):
        try:
            return load(maker.scenario())
        except InputError:
            continue
    raise AssertionError("the generator makes no valid scenario")


def congested_scenario(seed):
    """One whose units run on for a long time, since they are many and share one crew."""
    data = generated_scenario(seed).to_dict() | {"fleet": {"crews": 1, "planned_work": "run-on"}}
    maker = Maker(seed, ties=seed % 2 == 1)
    for name, asset in data["assets"].items():
        asset["count"] *= 2
        rules, spares = data["policies"]["p"]["assets"][name], list(data["spares"])
        rules["overhaul"] = {"every_years": 0.5, "duration_hours": 1460, **maker.job("duration_hours", spares)}
        rules["replace"] = rules.get("replace", {}) | {"at_years": 1.5, **maker.job("duration_hours", spares)}
    return load(data)


def with_machine_keys(scenario, seed, exact=False):
    """A scenario with consumption, change-outs and perhaps a rebuild. With `exact`, no job takes time or spares."""
    maker = Maker(f"machines {seed}", ties=seed % 2 == 1)
    for _ in range(50):
        data = scenario.to_dict()
        assets, rules, spares = data["assets"], data["policies"]["p"]["assets"], list(data["spares"])
        for name, asset in assets.items():
            power = {"per_hour": 2, "price": 0.1, "kg_co2": 0.5, "rise_per_1000_hours": 0.04}
            asset["consumption"] = maker.some(0.5, fuel=power, power=power | {"max_rise": maker.number(0.1, 0.3)})
            if rules[name].get("overhaul"):
                rules[name]["overhaul"] |= maker.some(0.5, skip_within_years=maker.number(0.5, 1))
            if parts := [label for label, mode in asset["failures"].items() if "shape" in mode]:
                rules[name]["change_outs"] = _change_outs(maker, parts, spares, exact)
                for row in asset["in_service"]:
                    row |= maker.some(0.5, part_hours={parts[0]: maker.number(0, 2190, 9000)})
        first = next(iter(assets))
        is_mortal = any(mode["repair"] == "replace" for mode in assets[first]["failures"].values())
        if maker.chance(0.4) and not (exact and is_mortal):
            assets["rebuilt"] = assets[first] | {"count": 0, "in_service": [], "duty": None, "rebuild": True}
            assets["rebuilt"]["replaced_by"] = maker.pick([first], ["rebuilt", first])
            assets[first]["replaced_by"] = ["rebuilt", *assets[first].get("replaced_by", [first])]
            rules[first]["replace"] = rules[first].get("replace", {"at_years": 2}) | {"with": "rebuilt"}
            rules["rebuilt"] = rules[first] | {"replace": {"at_years": maker.number(1, 2)}}
        try:
            return load(data)
        except InputError:
            continue
    raise AssertionError("the generator makes no valid scenario")


def _change_outs(maker, parts, spares, exact):
    table = {"stop_cost": maker.quantity(200), "parts": {}}
    table |= maker.some(0.5, early_hours=maker.number(1460, 4380), skip_within_years=maker.number(0.25, 1))
    table |= {} if exact else maker.some(0.5, stop_hours=maker.quantity(365), on_failure=True)
    for label in parts:
        part = {"every_hours": maker.number(2190, 4380, 8760), "cost": maker.quantity(300)}
        spare = maker.some(0.6, spare=maker.pick(*spares)) if spares else {}
        table["parts"][label] = part | ({} if exact else maker.job("duration_hours", []) | spare)
    return table
