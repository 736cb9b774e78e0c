"""Where templates and static files are looked up: the project's first, then the built-in ones."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# Inside the package when installed from a wheel, beside it in a checkout.
BUILT_IN = _PACKAGE / "theme" if (_PACKAGE / "theme").is_dir() else _PACKAGE.parent


def theme_folders(project: Path, kind: str) -> list[Path]:
    """Return the `templates` or `static` folders, in the order in which they are searched."""
    return list(dict.fromkeys((root / kind).resolve() for root in (project, BUILT_IN)))
