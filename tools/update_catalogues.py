"""Bring the German catalogues up to date: add missing entries, and drop stale ones.

    python tools/update_catalogues.py [SOURCE...]

Each source file with messages has its own catalogue, so that changes seldom conflict. Name files
or folders to update only theirs. A message that has moved keeps its translation.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

import polib
from babel.messages.extract import extract_from_file

PACKAGE = Path(__file__).resolve().parent.parent / "site_builder"
GERMAN = PACKAGE / "locale" / "de"
KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2), "Nn_": (1, 2)}
EXTRACTORS = {".py": "python", ".html": "jinja2.ext:babel_extract"}
HEADER = {
    "Language": "de",
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}

# The English text and its plural, which is empty for most messages.
Message = tuple[str, str]


def source_files() -> list[Path]:
    return sorted(path for path in PACKAGE.rglob("*") if path.suffix in EXTRACTORS)


def catalogue_path(source: Path) -> Path:
    """`cli/build.py` has `cli.build.po`, and `ui/start.html` has `ui.start.html.po`."""
    return GERMAN / (".".join(source.relative_to(PACKAGE).parts).removesuffix(".py") + ".po")


def messages_in(source: Path) -> list[Message]:
    helps = _help_texts(source) if source.is_relative_to(PACKAGE / "cli") else ()
    return list(dict.fromkeys([*((text, "") for text in helps), *_marked_messages(source)]))


def _help_texts(source: Path) -> Iterator[str]:
    """The commands' docstrings and each `help="..."`, which need no mark."""
    for node in ast.walk(ast.parse(source.read_bytes())):
        match node:
            case ast.keyword("help", ast.Constant(str(text))):
                yield text
            case ast.FunctionDef() if docstring := ast.get_docstring(node):
                decorators = map(ast.unparse, node.decorator_list)
                if any(name.startswith(("click.command", "click.group")) for name in decorators):
                    yield docstring


def _marked_messages(source: Path) -> Iterator[Message]:
    options = {"trimmed": "true", "silent": "false"}
    for found in extract_from_file(EXTRACTORS[source.suffix], source, KEYWORDS, options=options):
        text = found[1]
        yield (text, "") if isinstance(text, str) else (text[0], text[1])


def read_catalogue(path: Path) -> dict[Message, polib.POEntry]:
    if not path.exists():
        return {}
    entries = polib.pofile(path.read_text(encoding="utf-8"), encoding="utf-8")
    return {(entry.msgid, entry.msgid_plural): entry for entry in entries if not entry.obsolete}


def write_catalogue(path: Path, entries: list[polib.POEntry]) -> None:
    catalogue = polib.POFile(wrapwidth=100)
    catalogue.metadata = HEADER
    catalogue.extend(entries)
    path.write_text(str(catalogue).removeprefix("#\n"), encoding="utf-8", newline="\n")


def empty_entry(message: Message) -> polib.POEntry:
    singular, plural = message
    if plural:
        return polib.POEntry(msgid=singular, msgid_plural=plural, msgstr_plural={0: "", 1: ""})
    return polib.POEntry(msgid=singular)


def update(chosen: list[Path]) -> int:
    """Update the catalogues of the chosen sources, and return the number of empty entries."""
    catalogues = {path: read_catalogue(path) for path in sorted(GERMAN.glob("*.po"))}
    translated = {
        message: entry
        for entries in catalogues.values()
        for message, entry in entries.items()
        if entry.translated()
    }
    sources = {catalogue_path(source): source for source in source_files()}
    for path in catalogues.keys() - sources.keys():
        path.unlink()
    total = 0
    for path, source in sources.items():
        if not any(map(source.is_relative_to, chosen)):
            continue
        known = catalogues.get(path, {}) | translated
        entries = [known.get(message) or empty_entry(message) for message in messages_in(source)]
        if entries:
            write_catalogue(path, entries)
        else:
            path.unlink(missing_ok=True)
        if empty := sum(not entry.translated() for entry in entries):
            print(f"{path.relative_to(PACKAGE.parent)}: {empty} to translate")
            total += empty
    return total


if __name__ == "__main__":
    sys.exit(1 if update([Path(name).resolve() for name in sys.argv[1:]] or [PACKAGE]) else 0)
