"""The language of messages, English or German, and their translation through gettext.

Only what the clerk reads while working is translated. Sheets and pages are always German.
"""

import gettext
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from io import BytesIO
from pathlib import Path, PurePath
from string import Formatter

ENGLISH, GERMAN = LANGUAGES = ("en", "de")
VARIABLE = "SITE_BUILDER_LANG"
CATALOGUES = Path(__file__).parent / "locale"
_WINDOWS_GERMAN = 0x07
_ISO_DATE = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b")
_DECIMAL = re.compile(r"(?<![\w.])(-?\d+)\.(\d+)(?!\.?\w)")

_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its placeholders. A literal brace is doubled.

    German shows a date as 01.10.2024 and a number with a comma. A translation can ask for the same
    in a value that is already text with `{name:n}`, and keep a value as it is with `{name!s}`.
    """
    return _filled(translate(message), values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `_`, in the form that fits `count`, which also fills the placeholder `{count}`."""
    return _filled(translations().ngettext(singular, plural, count), {"count": count, **values})


def translate(text: str) -> str:
    """Translate a marked text as it stands, without reading its braces as placeholders."""
    return translations().gettext(text)


def N_(message: str) -> str:
    """Mark a message in a module-level table. Pass it to `_` when it is shown."""
    return message


def Nn_(singular: str, plural: str) -> tuple[str, str]:
    """Mark both forms of a message in a table. Pass them to `ngettext` when it is shown."""
    return singular, plural


def localized(figures: object) -> str:
    """Write the dates and decimals in a text of figures as the current language does."""
    if current_language() == ENGLISH:
        return str(figures)
    return _ISO_DATE.sub(r"\3.\2.\1", _DECIMAL.sub(r"\1,\2", str(figures)))


@contextmanager
def using(language: str) -> Iterator[None]:
    """Set the language for a block of code. A thread started in the block does not inherit it."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_language() -> str:
    """The language set by `using`, else by SITE_BUILDER_LANG, else by the system."""
    return _chosen.get() or _first_known(os.environ.get(VARIABLE, "")) or _system_language()


def translations() -> gettext.NullTranslations:
    """The catalogue of the current language, for libraries such as Jinja."""
    return _catalogue(current_language())


class _Placeholders(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if format_spec == "n":
            return localized(value)
        text = format(value, format_spec)
        if isinstance(value, str | PurePath):
            return text
        is_figure = _DECIMAL.fullmatch(text) or _ISO_DATE.fullmatch(text)
        return localized(text) if is_figure else text


def _filled(template: str, values: dict[str, object]) -> str:
    return _Placeholders().vformat(template, (), values)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == ENGLISH:
        return gettext.NullTranslations()
    import polib

    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
    for path in sorted((CATALOGUES / language).glob("*.po")):
        merged.extend(polib.pofile(path.read_text(encoding="utf-8"), encoding="utf-8"))
    return gettext.GNUTranslations(BytesIO(merged.to_binary()))


def _first_known(*locales: str) -> str | None:
    """The first language that we have among names such as `de_AT.UTF-8` or `en-GB`."""
    codes = (name.strip().lower()[:2] for name in locales)
    return next((code for code in codes if code in LANGUAGES), None)


def _system_language() -> str:
    if sys.platform == "win32":
        import ctypes

        primary_language = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return GERMAN if primary_language == _WINDOWS_GERMAN else ENGLISH
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    # A program started from the Finder has no locale, and some terminals set just "UTF-8".
    if sys.platform == "darwin" and locale in ("", "UTF-8"):
        return _first_known(*_macos_languages()) or ENGLISH
    # As in GNU gettext, the list in LANGUAGE comes first, except under the locale "C".
    preferred = [] if locale in ("", "C", "POSIX") else os.environ.get("LANGUAGE", "").split(":")
    return _first_known(*preferred, locale) or ENGLISH


@cache
def _macos_languages() -> list[str]:
    import plistlib

    try:
        settings = (Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes()
        return [str(name) for name in plistlib.loads(settings)["AppleLanguages"]]
    except (OSError, ValueError, KeyError, RuntimeError):
        return []
