"""What the commands print in German, and that nothing they write depends on the language."""

import errno
import re
import shutil

import click
import pytest
from bs4 import BeautifulSoup

from site_builder.cli import cli
from site_builder.language import GERMAN, using
from site_builder.loading.project import ProjectLoader
from site_builder.model.problems import ContentError
from site_builder.model.reasons import reason_of
from tests.support import ROOT
from tests.support.cookbook import recipes
from tests.support.language import english_in
from tests.support.projects import edit, run, write_project

BROKEN = sorted((ROOT / "tests" / "broken").glob("*/*.yaml"))
TARIFF = """
    name: Nord
    from: 2025-01-01
    symbols: {Rest: 1}
    prices:
      AP:
        unit: ct/kWh
        adjusts: [01-01, 07-01]
        formula: 10,5 * G / 100
        symbols: {G: {index: gas, mean: -3..-2}}
      GP: {unit: EUR/kW/a, net: 41.20}
    sheets:
      2025-01-01:
      2025-07-01: {draft: true}
"""
GAS = "values: {2024-10: 100.0, 2024-11: 102.0, 2025-04: 110.0, 2025-05: 112.0}\n"


def command_lines(command=cli, words=()):
    yield words
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from command_lines(command.get_command(context, name), (*words, name))


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path / "p", {"tariffs/nord.yaml": TARIFF, "indices/gas.yaml": GAS})


def files_in(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


@pytest.mark.parametrize("words", list(command_lines()), ids=" ".join)
def test_help_is_german(german, tmp_path, words):
    printed = run(tmp_path, *words, "--help").out
    # The first column holds the commands and flags, as they are typed.
    descriptions = re.sub(r"(?m)^  \S+  |^Aufruf:.*", "", printed)
    assert printed.startswith("Aufruf: ") and english_in(descriptions) == []
    assert not re.search(r"\b(?:DIR|FILE|PATH|DATE|NUMBER|INTEGER|FLOAT|TARIFF|OPTIONS)\b", printed)


def test_help_changes_with_the_language_in_one_process(tmp_path):
    english = run(tmp_path, "cost", "--help").out
    with using(GERMAN):
        assert "Zeigt diese Hilfe." in run(tmp_path, "cost", "--help").out
    assert run(tmp_path, "cost", "--help").out == english and "--on DATE" in english


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("prices", "Es fehlt die Angabe 'TARIF'."),
        ("prices nord", "Es fehlt die Option '--on'."),
        ("prices nord --on", "Zur Option „--on“ fehlt der Wert."),
        ("prices nord süd --on 2025-01-01", "Diese Angabe ist zu viel: süd"),
        ("prices nord --on 31.06.2025", "„31.06.2025“ gibt es im Kalender nicht."),
        ("preise", "Den Befehl „preise“ gibt es nicht."),
        ("build --draft", "Meinten Sie '--drafts'?"),
        ("build --drafts=ja", "Zur Option „--drafts“ gehört kein Wert."),
        ("build --jobs viele", "„viele“ ist hier keine gültige Zahl."),
        ("build --jobs 0", "0 liegt nicht im erlaubten Bereich"),
        ("build --pdf-engine word", "„word“ ist nicht erlaubt."),
        ("release nord 2025-01-01", "--key DATEI.p12"),
    ],
)
def test_wrong_arguments_are_reported_in_german(german, project, line, said):
    outcome = run(project, *line.split())
    assert (
        outcome.status == 2
        and said in outcome.err
        and english_in(outcome.err.partition("Fehler:")[2]) == []
    )


@pytest.mark.parametrize("path", BROKEN, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_broken_file_gives_german_messages_at_the_same_lines(german, path, tmp_path):
    text = path.read_text(encoding="utf-8")
    name = "site.yaml" if path.parent.name == "site" else f"{path.parent.name}/{path.name}"
    indices = {n: text for n, text in recipes()["a-rebased-index"].items() if "indices/" in n}
    indices["indices/wood.yaml"] = "values: {2024-09: 100, 2024-10: 101}"
    write_project(tmp_path, {**indices, name: text.partition("# line ")[0].encode()})
    printed = run(tmp_path, "prices", path.stem, "--on", "2025-01-01").err
    assert re.findall(r"(?m)^\S+:(\d+): ", printed) == re.findall(r"(?m)^# line (\d+): ", text)
    # A message may begin with its key, and end in a list of keys or in a line to type.
    words = re.sub(r"(?m)^\S+ (\S+: )?|(stehen|dieser Angaben|Anführungszeichen): .*", "", printed)
    assert english_in(words) == []


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("prices nord --on 01.01.2025", r"AP +ct/kWh +10,61 +19 +12,63 +01\.01\.2025"),
        ("prices nord --on 01.01.2026", "keinen Wert für 2025-10, 2025-11; G .* zum 01.01.2026"),
        ("explain nord GP --on 01.01.2025", "Festpreis von 41,20"),
        ("cost nord --on 01.01.2025 --kwh 1000", "Geben Sie sie mit --kw an"),
        ("cost nord --on 01.01.2025 --kwh 1000 --kw 10", r"Netto +518,10"),
        ("check --today 01.08.2025", r"Warnung \[unused-symbol\]: Keine Formel verwendet"),
        ("index show gas", r"2024-11 +102,0"),
        ("index status --today 01.08.2025", "nächste Anpassung am 01.01.2026"),
        ("build --no-pdf --today 01.02.2025", "1 Preisblatt aus 1 Tarif in"),
        ("release nord 01.07.2025 --unsigned", r"\[j/N\]"),
    ],
)
def test_commands_speak_german(german, project, line, said):
    outcome = run(project, *line.split(), input="n\n")
    printed = (outcome.out + outcome.err).replace(str(project), "")
    assert re.search(said, printed) and english_in(printed) == []


@pytest.mark.parametrize(
    "line", ["prices nord --on 2025-01-01", "cost nord --on 2025-01-01 --kwh 1000 --kw 10"]
)
def test_json_is_the_same_in_both_languages(project, line):
    english = run(project, *line.split(), "--json").json
    with using(GERMAN):
        assert run(project, *line.split(), "--json").json == english


def test_only_the_words_of_a_finding_are_translated_in_json(project):
    def findings():
        return run(project, "check", "--json", "--today", "2025-02-01").json["findings"]

    english = findings()
    with using(GERMAN):
        german = findings()
    assert english and len(english) == len(german)
    for one, other in zip(english, german, strict=True):
        assert {key for key in one | other if one[key] != other[key]} == {"message", "cure"}


def test_an_error_of_the_system_is_german(german, project):
    (project / "public").write_text("")
    printed = run(project, "test-certificate", project / "public" / "k.p12", input="a\na\n").err
    assert "Prüfen Sie" in printed and english_in(printed.replace(str(project), "")) == []
    assert reason_of(OSError(errno.ENOSPC, "No space left on device")) == "Das Laufwerk ist voll"
    assert reason_of(OSError("rare")) == "rare"


def test_the_review_page_is_german_in_an_english_build(project):
    assert "Built" in run(project, "build", "--drafts", "--no-pdf", "--today", "2025-02-01").out
    page = (project / "preview/nord/2025-07-01/review.html").read_text("utf-8")
    findings = BeautifulSoup(page, "html.parser").find(id="befunde")
    assert "Keine Formel verwendet das Formelzeichen „Rest“." in findings.text
    assert english_in(findings.text) == [] and not findings.find("p", lang="en")


@pytest.mark.slow
def test_nothing_that_is_written_depends_on_the_language(project, tmp_path):
    download = tmp_path / "gas.csv"
    download.write_text("2025-05;112,0\n2025-06;113,5\n2025-07;114,0\n")

    def written(folder):
        for line in (
            ("index", "import", download, "--into", "gas", "--retrieved", "2025-08-01"),
            ("index", "import", download, "--into", "neu", "--retrieved", "2025-08-01"),
            ("build", "--drafts", "--today", "2025-02-01", "--jobs", "1"),
        ):
            assert run(folder, *line).status == 0
        files = files_in(folder / "content") | files_in(folder / "preview")
        assert run(folder, "release", "nord", "2025-01-01", "--unsigned", "--yes").status == 0
        release = files_in(folder / "content" / "releases" / "nord" / "2025-01-01")
        # The manifest holds the time of the release.
        return files | {name: data for name, data in release.items() if "manifest" not in name.name}

    copy = shutil.copytree(project, tmp_path / "copy")
    english = written(project)
    with using(GERMAN):
        assert written(copy) == english
    assert {".pdf", ".html", ".json", ".yaml", ".csv"} <= {name.suffix for name in english}


@pytest.mark.slow
def test_warnings_from_the_cache_are_in_the_language_of_the_build(project):
    edit(project / "content/tariffs/nord.yaml", "name: Nord", "name: Nord ☃")
    english = run(project, "build", "--today", "2025-02-01").err
    with using(GERMAN):
        german = run(project, "build", "--today", "2025-02-01").err
    assert "U+2603" in english and "U+2603" in german
    assert english_in(english) and english_in(german) == []


def test_a_loader_does_not_repeat_messages_of_another_language(project):
    edit(project / "content/tariffs/nord.yaml", "from: 2025-01-01", "from: morgen")
    loader = ProjectLoader(project)
    with pytest.raises(ContentError, match="is not a date"):
        loader.load()
    with using(GERMAN), pytest.raises(ContentError, match="ist kein Datum"):
        loader.load()
