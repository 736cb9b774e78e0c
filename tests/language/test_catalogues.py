"""The German catalogues are complete, and fit the messages in the source."""

import re
import runpy
from collections import defaultdict
from pathlib import Path

import click
import pytest

from site_builder.cli.translating import CLICK_WORDS
from tests.support import ROOT
from tests.support.language import COMMAND_LINE, FLAG, english_in

TOOL = runpy.run_path(ROOT / "tools" / "update_catalogues.py")
CATALOGUES = {path: TOOL["read_catalogue"](path) for path in sorted(TOOL["GERMAN"].glob("*.po"))}
PLACEHOLDER = re.compile(r"(?<!\{)(?:\{\{)*\{(\w+)(?:![rs])?(?::[^{} ]*)?\}|%\((\w+)\)s")
# Words that click or a library fills in only in English, and that the German does without.
LEFT_OUT = {
    "{value!r} is not a valid {number_type}.": "number_type",
    "{name} {filename!r} is a file.": "name",
    "{name} {filename!r} is not readable.": "name",
    "{line} is not valid YAML ({reason}).": "reason",
}


def pairs():
    """Yield each catalogue's name, with each English text and its German."""
    for path, entries in CATALOGUES.items():
        for (singular, plural), entry in entries.items():
            if plural:
                yield path.name, singular, entry.msgstr_plural.get(0, "")
                yield path.name, plural, entry.msgstr_plural.get(1, "")
            else:
                yield path.name, singular, entry.msgstr


def placeholders(text):
    return {braced or percent for braced, percent in PLACEHOLDER.findall(text)}


def test_each_catalogue_holds_just_the_messages_of_its_source():
    wanted = {
        (TOOL["catalogue_path"](source).name, message)
        for source in TOOL["source_files"]()
        for message in TOOL["messages_in"](source)
    }
    present = {(path.name, message) for path, entries in CATALOGUES.items() for message in entries}
    assert len(wanted) > 1000
    assert sorted(wanted ^ present) == [], "Run tools/update_catalogues.py."


def test_no_entry_is_empty_or_fuzzy():
    unfinished = [
        (path.name, entry.msgid)
        for path, entries in CATALOGUES.items()
        for entry in entries.values()
        if not entry.translated()
    ]
    assert unfinished == []


def test_one_english_text_has_one_german_text():
    """The catalogues are merged when they are read, so a second translation would be lost."""
    found = defaultdict(dict)
    for path, entries in CATALOGUES.items():
        for message, entry in entries.items():
            found[message][entry.msgstr or tuple(entry.msgstr_plural.values())] = path.name
    assert [(message, files) for message, files in found.items() if len(files) > 1] == []


def test_the_german_has_the_same_placeholders():
    differing = [
        (name, english, german)
        for name, english, german in pairs()
        if placeholders(english) - {LEFT_OUT.get(english)} != placeholders(german)
    ]
    assert differing == []


def test_the_german_can_be_filled_in_wherever_the_english_can():
    def can_be_filled(text):
        try:
            text.format_map(defaultdict(int))
        except (ValueError, IndexError, AttributeError):
            return False
        return True

    assert [de for _, en, de in pairs() if can_be_filled(en) and not can_be_filled(de)] == []


def test_flags_and_commands_stay_as_they_are_typed():
    """So the German names none below `cli` either."""
    differing = [
        (name, german)
        for name, english, german in pairs()
        for pattern in (FLAG, COMMAND_LINE)
        if set(pattern.findall(english)) != set(pattern.findall(german))
    ]
    assert differing == []


def test_no_english_is_left_in_the_german():
    assert [(name, german) for name, _, german in pairs() if english_in(german)] == []


def test_click_still_says_what_we_translate():
    sources = Path(click.__file__).parent.glob("*.py")
    messages = (message for source in sources for message in TOOL["messages_in"](source))
    said = {(singular, plural) if plural else singular for singular, plural in messages}
    # Click passes this word to gettext in a variable.
    assert set(CLICK_WORDS) - said == {"required"}


@pytest.fixture
def tool(tmp_path):
    """The tool's `update`, pointed at an empty package in `tmp_path`."""
    update = runpy.run_path(ROOT / "tools" / "update_catalogues.py")["update"]
    (tmp_path / "de").mkdir()
    update.__globals__.update(PACKAGE=tmp_path, GERMAN=tmp_path / "de")
    return lambda: update([tmp_path])


def test_the_tool_adds_drops_and_moves_entries(tool, tmp_path):
    (tmp_path / "old.py").write_text('_("Heat.")\n_("Gone.")\n')
    assert tool() == 2
    old = tmp_path / "de" / "old.po"
    old.write_text(old.read_text().replace('."\nmsgstr ""', '."\nmsgstr "Wärme."'), "utf-8")
    (tmp_path / "old.py").unlink()
    (tmp_path / "new.py").write_text('N_("Heat.")\nngettext("{count} day", "{count} days", 2)\n')
    assert tool() == 1
    text = (tmp_path / "de" / "new.po").read_text("utf-8")
    assert not old.exists() and "Gone" not in text
    assert 'msgid "Heat."\nmsgstr "Wärme."' in text and 'msgid_plural "{count} days"' in text


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.py", '_("Heat {x}", x=table.get(key, ngettext("day", "days", 2)))'),
        ("a.html", '{{ _("Heat {x}") }} {{ ngettext("day", "days", n) }} {{ _(other) }}'),
    ],
)
def test_the_tool_finds_nested_messages_and_those_of_templates(tmp_path, name, source):
    (tmp_path / name).write_text(source)
    assert TOOL["messages_in"](tmp_path / name) == [("Heat {x}", ""), ("day", "days")]
