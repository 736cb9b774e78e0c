"""No text for the user bypasses gettext, and none is translated in a way that cannot work."""

import ast
import re
from string import Formatter

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "site_builder"
# These write the sheets, pages and screens, which are German whatever the language.
ALWAYS_GERMAN = ("sheets", "workbench", "rendering/site", "rendering/charts")
TRANSLATING = {"_": 1, "N_": 1, "translate": 1, "ngettext": 2, "Nn_": 2}
# What shows a text to the user, or carries it there.
SINKS = re.compile(
    r"(?:\w+\.)*_?(?:Problem|Fault|Gap|at|report|echo|secho|prompt|confirm|passphrase|progress|fail|"
    r"fault|misaligned|refuse|refusal|problem|error|bad_request|"
    r"(?:Notation|Evaluation|Usage|Genesis|Unavailable|Network|Attachment)Error)"
)
# Errors for programmers, and texts that are only searched for.
NOT_SHOWN = re.compile(
    r"(?:Value|Type|Index|Key|Attribute|Runtime|Assertion|NotImplemented)Error|re\.\w+|"
    r".*\.(?:add_note|exception|logger\.error|startswith|filterwarnings)"
)
TWO_WORDS = re.compile(r"[A-Za-z]{2,}[,:]? +(?:§ )?[a-z]{2,}\b|^[A-Z][a-z]+[.:!?]$")
ENGLISH_SENTENCE = re.compile(
    r"^\s*[A-Z§'].*\b(?:the|is|are|has|not|no|of|to|and|or|with|for|it)\b.*[.?:]\s*$", re.DOTALL
)

ENGLISH_PHRASE = re.compile(r"(?:(?:^| )(?:the|of|is|has|no)| an?) [a-z§]")


def walk(node, parents=()):
    yield node, parents
    for child in ast.iter_child_nodes(node):
        yield from walk(child, (*parents, node))


def called(node):
    return ast.unparse(node.func) if isinstance(node, ast.Call) else ""


def text_of(node):
    """The text of a literal, with § for each value of an f-string."""
    if isinstance(node, ast.JoinedStr):
        return "".join(
            part.value if isinstance(part, ast.Constant) else "§" for part in node.values
        )
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def needs_no_mark(node, parents):
    parent = parents[-1]
    if isinstance(parent, ast.Expr | ast.JoinedStr | ast.Compare | ast.Assert):
        return True
    if isinstance(parent, ast.keyword) and parent.arg == "help":
        return True
    if called(parent) in TRANSLATING and node in parent.args:
        return True
    # The description of a content key, as in {"key": (SHAPE, "...")}, goes into the JSON schema.
    describes_key = isinstance(parent, ast.Tuple) and isinstance(
        parents[-2], ast.Dict | ast.DictComp
    )
    if describes_key and len(parent.elts) == 2 and not text_of(parent.elts[0]):
        return True
    return any(NOT_SHOWN.fullmatch(called(outer)) for outer in parents)


def bypassing(source, always_german=False):
    for node, parents in walk(ast.parse(source)):
        if (text := text_of(node)) and not needs_no_mark(node, parents):
            call = next((called(outer) for outer in reversed(parents) if called(outer)), "")
            to_user = SINKS.fullmatch(call) and TWO_WORDS.search(text)
            is_fragment = to_user or ENGLISH_PHRASE.search(text)
            if ENGLISH_SENTENCE.match(text) or (is_fragment and not always_german):
                yield node.lineno, text


def misused(source):
    for node, parents in walk(ast.parse(source)):
        if (name := called(node)) not in TRANSLATING:
            continue
        texts = node.args[: TRANSLATING[name]]
        if any(isinstance(text, ast.JoinedStr | ast.BinOp) for text in texts):
            yield node.lineno, "The text is put together before it is translated."
        elif name in ("_", "ngettext", "translate") and not runs_later(node, parents):
            yield node.lineno, "The text is translated on import."
        elif name in ("_", "ngettext") and all(keyword.arg for keyword in node.keywords):
            given = {keyword.arg for keyword in node.keywords} | ({"count"} if texts[1:] else set())
            used = {part[1] for text in texts for part in Formatter().parse(text_of(text))}
            if missing := used - given - {None}:
                yield node.lineno, f"No value is given for {sorted(missing)}."


def runs_later(node, parents):
    return any(
        isinstance(outer, ast.Lambda)
        or (isinstance(outer, ast.FunctionDef | ast.AsyncFunctionDef) and inner in outer.body)
        for outer, inner in zip(parents, (*parents[1:], node), strict=True)
    )


def sources():
    for path in sorted(PACKAGE.rglob("*.py")):
        yield path.relative_to(PACKAGE).as_posix(), path.read_text("utf-8")


def test_no_text_bypasses_gettext():
    found = [
        f"{name}:{line}: {text}"
        for name, source in sources()
        for line, text in bypassing(source, name.startswith(ALWAYS_GERMAN))
    ]
    assert found == []


def test_every_text_is_a_whole_literal_with_its_values_and_is_translated_when_shown():
    found = [f"{name}:{line}: {why}" for name, source in sources() for line, why in misused(source)]
    assert found == []


def test_sheets_use_no_message():
    """Their text is stored and published, so it must not depend on the language."""
    users = [
        name
        for name, source in sources()
        if name.startswith("sheets/") and re.search(r"site_builder\.language|\bquoted\(", source)
    ]
    assert users == []


@pytest.mark.parametrize(
    "source",
    [
        'Problem(where, "Bad value", cure)',
        'ContentError.at(where, _("Fine."), f"Remove {key} again" if key else "")',
        'click.echo("Done.")',
        'reader.report(where, "rounds twice " + name, "")',
        'message = f"{name} is not a price."',
        'missing(tariff, "losses in MWh a year")',
        'CURES = {"a": "Add the load."}',
    ],
)
def test_the_search_finds_a_text_that_bypasses_gettext(source):
    assert len(list(bypassing(source))) == 1


@pytest.mark.parametrize(
    "source",
    [
        'CURE = _("Add it.")',
        'def f(cure=_("Add it.")): pass',
        'def f(): _(f"Add {key}.")',
        'def f(): _("Add {key}.", name=1)',
        'def f(): ngettext("One day", "{count} days of {year}", 2)',
    ],
)
def test_the_search_finds_a_misuse(source):
    assert len(list(misused(source))) == 1
