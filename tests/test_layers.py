"""Imports point one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import fleetlife

PACKAGE = Path(fleetlife.__file__).parent
LAYERS = [
    *(
        "core",
        "results",
        "tables",
        "reliability",
        "scenario",
        "model",
        "engines",
        "closed_form",
        "sampling",
        "economics",
        "experiments",
        "records",
    ),
    *("report", "api", "validation", "app", "cli"),
]


def imported_by(file):
    """The dotted name of everything that a file imports, at any depth."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def imports(layer):
    """(file, module) for everything that a layer imports."""
    for file in (PACKAGE / layer).rglob("*.py"):
        yield from ((file.name, name) for name in imported_by(file))


def offenders(layer, *forbidden):
    return [(file, name) for file, name in imports(layer) if f"{name}.".startswith(tuple(f"{f}." for f in forbidden))]


def import_graph(layer):
    """For each module of a layer, those of the layer that it imports, even inside a function or only for types."""
    files = {
        ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): file
        for file in (PACKAGE / layer).rglob("*.py")
    }
    graph = {}
    for module, file in files.items():
        sources = {name if name in files else name.rpartition(".")[0] for name in imported_by(file)}
        graph[module] = sources & files.keys()
    return graph


def test_every_package_has_its_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


def test_no_layer_imports_a_later_one():
    for position, layer in enumerate(LAYERS):
        assert offenders(layer, *(f"fleetlife.{later}" for later in LAYERS[position + 1 :])) == []


def test_the_engines_have_no_import_circle():
    graph = import_graph("engines")
    assert "fleetlife.engines.compiled.kernel" in graph["fleetlife.engines.batch"]  # an import inside a function
    TopologicalSorter(graph).prepare()  # its CycleError names the modules of a circle


def test_a_report_reads_the_result_alone():
    used = {name.split(".")[1] for _, name in offenders("report", "fleetlife")}
    assert used == {"core", "results", "report"}


def test_only_reports_plot_and_only_engines_compile():
    for layer in LAYERS[: LAYERS.index("report")]:
        assert offenders(layer, "matplotlib", "typer") == []
    for layer in set(LAYERS) - {"engines"}:
        assert offenders(layer, "numba", "simpy") == []


def test_the_closed_form_shares_no_rule_with_the_simulator():
    shared = {name.split(".")[2] for _, name in offenders("closed_form", "fleetlife.model", "fleetlife.engines")}
    assert shared <= {"money", "layout"}
