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
from jinja2.ext import GETTEXT_FUNCTIONS, babel_extract

PACKAGE = Path(__file__).resolve().parent.parent / "site_builder"
GERMAN = PACKAGE / "locale" / "de"
HEADER = {
    "Language": "de",
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}

# The English text and its plural, which is empty for most messages.
Message = tuple[str, str]


def source_files() -> list[Path]:
    return sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html"))


def catalogue_path(source: Path) -> Path:
    """`cli/build.py` has `cli.build.po`, and `ui/start.html` has `ui.start.html.po`."""
    return GERMAN / (".".join(source.relative_to(PACKAGE).parts).removesuffix(".py") + ".po")


def messages_in(source: Path) -> list[Message]:
    found = _in_python(source) if source.suffix == ".py" else _in_template(source)
    return list(dict.fromkeys(found))


def _in_python(source: Path) -> Iterator[Message]:
    """Search the syntax tree, as the usual extractors miss some calls inside other calls."""
    has_help = source.is_relative_to(PACKAGE / "cli")
    nodes = ast.walk(ast.parse(source.read_bytes()))
    for node in sorted(nodes, key=lambda node: getattr(node, "lineno", 0)):
        match node:
            case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(text)), *_]):
                yield text, ""
            case ast.Call(
                ast.Name("ngettext" | "Nn_"), [ast.Constant(singular), ast.Constant(plural), *_]
            ):
                yield singular, plural
            case ast.keyword("help", ast.Constant(str(text))) if has_help:
                yield text, ""
            case ast.FunctionDef() if has_help and _is_command(node) and ast.get_docstring(node):
                yield ast.get_docstring(node), ""


def _is_command(function: ast.FunctionDef) -> bool:
    decorators = map(ast.unparse, function.decorator_list)
    return any(name.startswith(("click.command", "click.group")) for name in decorators)


def _in_template(source: Path) -> Iterator[Message]:
    with source.open("rb") as file:
        options = {"trimmed": "true", "silent": "false"}
        for _line, function, found, _comments in babel_extract(
            file, GETTEXT_FUNCTIONS, [], options
        ):
            texts = (found,) if isinstance(found, str) else found
            if texts and texts[0]:
                yield texts[0], texts[1] if function == "ngettext" else ""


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
