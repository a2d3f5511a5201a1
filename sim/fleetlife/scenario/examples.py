"""The bundled example scenarios."""

from pathlib import Path


def examples_folder() -> Path:
    """Where the examples are: at the top of a checkout, or inside the package once installed from a wheel."""
    package = Path(__file__).resolve().parents[1]
    return package / "examples" if (package / "examples").is_dir() else package.parents[1] / "scenarios"


def example_files() -> dict[str, Path]:
    """The file of each example, by name."""
    return dict(sorted((path.stem, path) for path in examples_folder().glob("*.toml")))
