"""Lists and registers that a scenario keeps in tables."""

import pytest

from fleetlife import InputError, Scenario, load
from fleetlife.scenario.case import case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.external import admit_files
from fleetlife.tables.in_service import Wanted, read_in_service
from fleetlife.tables.options import TableOptions
from fleetlife.tables.words import TIME_UNITS

COSTS = (
    "Costs by age\nyear,maintenance,cheap,resale\n0,,,100\n1,10,1,80\n2,20,2,60\n3,30,3,40\n4,40,4,20\nTotal,100,10,\n"
)
FLEET = (
    "Equipo;Tipo;Fecha de compra;Horas;Último overhaul;Nº de overhauls;Peldaño vibración;Potencia\n"
    "B-1;Bomba;01/01/2023;9.000,5;01/01/2024;1;2;50\nV-1;Ventilador;15/06/2020;;;;;5\nB-2;bomba;01/07/2024;;;;;50\n"
)
HEAD = """format = 1
horizon_years = 2
economics = { discount_rate = 0.1 }
[assets.bomba]
price = 100
annual_costs = { upkeep = { file = "data/costs.csv", column = "Maintenance" } }
resale = { file = 'data\\costs.csv', column = "resale" }
health = { normal_life_hours = 90000, step_months = 12, modifiers = { "vibración" = [1, 1.1] } }
"""
REGISTER = 'in_service = { file = "data/fleet.csv", as_of = 2024-12-31 }\n'


@pytest.fixture
def scenario(tmp_path):
    def loaded(more="", costs=COSTS, fleet=FLEET, set=None):
        (tmp_path / "data").mkdir(exist_ok=True)
        (tmp_path / "data/costs.csv").write_text(costs, encoding="utf-8")
        (tmp_path / "data/fleet.csv").write_text(fleet, encoding="cp1252")
        (tmp_path / "s.toml").write_text(HEAD + more, encoding="utf-16")
        return load(tmp_path / "s.toml", set)

    return loaded


def test_lists_are_inlined_and_stand_alone(scenario):
    loaded = scenario()
    pump = load(loaded.to_dict()).assets["bomba"]
    assert (pump.annual_costs["upkeep"], pump.resale.values) == ([10, 20, 30, 40], [80, 60, 40, 20])
    assert any("row 8" in warning and "totals" in warning for warning in map(str, warnings_of(loaded)))


@pytest.mark.parametrize("path", ['"assets.bomba.annual_costs.upkeep"', "assets.bomba.annual_costs.upkeep"])
def test_a_policy_can_set_a_list_from_a_table(scenario, path):
    loaded = scenario(f'[policies.lean.set]\n{path} = {{ file = "data/costs.csv", column = "cheap" }}')
    assert case_of(load(loaded.to_dict())).scenario.assets["bomba"].annual_costs["upkeep"] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("below", "value", "wanted"),
    [
        ("", {"file": "data/costs.csv", "column": "cheap"}, [1, 2, 3, 4]),
        ("", {"file": "here.csv"}, [7, 8]),
        (".column", "cheap", [1, 2, 3, 4]),
        (".1", 5, [10, 5, 30, 40]),
    ],
)
def test_overrides(scenario, tmp_path_factory, monkeypatch, below, value, wanted):
    monkeypatch.chdir(folder := tmp_path_factory.mktemp("elsewhere"))
    (folder / "here.csv").write_text("cost\n7\n8\n")
    loaded = scenario(set={f"assets.bomba.annual_costs.upkeep{below}": value})
    assert loaded.assets["bomba"].annual_costs["upkeep"] == wanted


def test_a_register_with_types_dates_and_rungs(scenario):
    loaded = scenario(REGISTER)
    old, young = loaded.assets["bomba"].in_service
    assert (old.name, old.hours, old.overhauls, old.rungs) == ("B-1", 9000.5, 1, {"vibración": 2})
    assert [old.age_years, old.years_since_overhaul, young.age_years] == pytest.approx([2, 1, 0.5], abs=0.002)
    assert (young.name, young.hours, young.rungs) == ("B-2", None, {})
    warnings = " ".join(map(str, warnings_of(loaded)))
    assert "(row 3), of type Ventilador" in warnings and '"Potencia"' in warnings


def test_one_register_serves_two_assets(scenario):
    fans = '[assets.fan]\nprice = 1\nin_service = { file = "data/fleet.csv", type = "Ventilador", as_of = 2024-12-31 }'
    assert [unit.name for unit in scenario(REGISTER + fans).assets["fan"].in_service] == ["V-1"]


def test_ages_in_months_and_counts(scenario):
    pump = scenario(REGISTER, fleet="Age (months),Quantity\n18,3\n6,1\n").assets["bomba"]
    assert ([unit.age_years for unit in pump.in_service], pump.units) == ([1.5, 0.5], 4)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"costs": COSTS.replace("2,20", "2,-20")}, r'at least 0.*costs.csv, row 5, column "maintenance"'),
        ({"costs": COSTS.replace("2,20", "2,")}, r'upkeep: .*costs.csv, row 5, column "maintenance": is empty'),
        ({"costs": COSTS.replace("maintenance", "maintenanse")}, 'Did you mean "maintenanse"'),
        ({"costs": "maintenance;resale\n1.500;3\n"}, 'decimal = "comma"'),
        ({"fleet": "name,age\nA,1\n\nB,3\n"}, r"has 4 years.*\(B, aged 3\).*fleet.csv, row 4"),
        ({"fleet": "name,age,vibración\nA,1,3\n"}, "rungs 1 to 2.*fleet.csv, row 2"),
        ({"fleet": "name,age\nA,1\nB,\n"}, "fleet.csv, row 3: has no age"),
        ({"fleet": "name,hours\nA,1\n"}, 'columns = { age_years = "HEADER" }'),
        ({"fleet": "name,purchased\nA,2030-01-01\n"}, "row 2.*is after 2024-12-31"),
        ({"fleet": "type,age\nx,1\ny,1\n"}, 'never says "bomba"'),
        ({"set": {"assets.bomba.resale.colum": "x"}}, 'Did you mean "column"'),
        ({"set": {"assets.bomba.resale.file": "s.toml"}}, "is not a table"),
        ({"set": {"assets.bomba.resale.file": "data/cost.csv"}}, "no such file"),
    ],
)
def test_errors_name_the_file_and_its_row(scenario, given, message):
    with pytest.raises(InputError, match=message):
        scenario(REGISTER, **given)


def test_the_schema_admits_tables():
    definitions = admit_files(Scenario.model_json_schema())["$defs"]
    asset = definitions["Asset"]["properties"]
    assert {"$ref": "#/$defs/Register"} in asset["in_service"]["anyOf"]
    assert all("#/$defs/Column" in str(asset[key]) for key in ("annual_costs", "resale", "hours_per_month"))
    assert "Column" not in str(asset["price"]) and definitions["Column"]["required"] == ["file"]


def test_a_register_questions_retired_units_and_thousands(scenario):
    fleet = "Equipo;Edad;Horas (miles);Estado\nA;1;2;Operativo\nB;2;3;De baja\n"
    warnings = " ".join(map(str, warnings_of(scenario(REGISTER, fleet=fleet))))
    assert "sold or retired in 1 row (row 3)" in warnings and "not multiplied out" in warnings


@pytest.mark.parametrize("unit", sorted(TIME_UNITS.keys() - {"years", "months", "weeks", "days"}))
def test_an_age_that_is_not_calendar_time_is_refused(tmp_path, unit):
    word = TIME_UNITS[unit].split()[0]
    (tmp_path / "fleet.csv").write_text(f"name,age ({word})\nA,5\n", encoding="utf-8")
    wanted = Wanted(asset="pump", assets=["pump"], ladders=[], types=None, as_of=None, modes=[])
    with pytest.raises(InputError, match=f"is in {unit}. Give it in years"):
        read_in_service(tmp_path / "fleet.csv", wanted, TableOptions())
