"""Where the sector files that ship with the product are."""

from pathlib import Path

DATA_FOLDER = Path(__file__).parent / "data"


def bundled_files() -> dict[str, Path]:
    """The sectors that ship with the package, by slug. Those in subfolders come last."""
    paths = (*sorted(DATA_FOLDER.glob("*.toml")), *sorted(DATA_FOLDER.glob("*/*.toml")))
    return {path.stem: path for path in paths}
