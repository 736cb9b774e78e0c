"""One module for each screen, with a Flask blueprint of the same name."""

from importlib import import_module

_SCREENS = (
    *("setup", "overview", "tariffs", "indices", "sheets", "releases", "publishing"),
    *("pages", "settings", "files", "saves", "exports", "preview", "help"),
)
BLUEPRINTS = [import_module(f"{__name__}.{name}").blueprint for name in _SCREENS]

# The main menu in the order of the quarterly routine, then the side menu.
NAVIGATION = (
    {
        "overview": "Übersicht",
        "tariffs": "Tarife",
        "indices": "Indexwerte",
        "sheets": "Preisblätter",
        "releases": "Freigeben",
        "publishing": "Veröffentlichen",
    },
    {"pages": "Seiten", "settings": "Einstellungen", "saves": "Verlauf", "help": "Hilfe"},
)
