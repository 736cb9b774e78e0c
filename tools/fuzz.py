"""Coverage-guided fuzzing. Any exception other than a refusal with a message is a bug.

python -m tools.fuzz formula -max_total_time=120
python -m tools.fuzz project -max_total_time=120

Further options go to libFuzzer. Needs atheris, which installs on Linux.
"""

import random
import re
import sys
from contextlib import suppress
from datetime import date
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

with atheris.instrument_imports(include=["site_builder"]):
    from site_builder.formula.evaluation import EvaluationError, evaluate
    from site_builder.formula.parser import parse
    from site_builder.formula.printer import to_text
    from site_builder.loading.project import ProjectLoader
    from site_builder.loading.tariff_keys import PRICE, SYMBOL, TARIFF
    from site_builder.model.notation import NotationError
    from site_builder.model.periods import Period
    from site_builder.model.problems import ContentError
    from site_builder.model.units import MEASURES
    from site_builder.pricing.billing.bill import cost_of
    from site_builder.pricing.billing.plan import period_plan, sheet_plan
    from site_builder.pricing.billing.selection import Usage
    from site_builder.pricing.causes import price_change
    from site_builder.pricing.clause_weights import clause_weights
    from site_builder.pricing.figures import price_periods_in, sheet_figures
    from site_builder.pricing.pricer import Pricer

from tests.support import ROOT
from tests.support.cookbook import recipes
from tests.support.projects import write_project

FILES = {name: text for files in recipes().values() for name, text in files.items()}
TEXTS = [*FILES.values(), *(p.read_text("utf-8") for p in ROOT.glob("tests/broken/*/*.yaml"))]
LINES = sorted({line for text in TEXTS for line in text.splitlines() if line[:1] != "#"})
KEYS = sorted({*TARIFF.keys, *PRICE.keys, *SYMBOL.keys})
WORD = re.compile(r"[^\s:,{}\[\]]+")
WORDS = [*sorted(set(WORD.findall(" ".join(LINES)))), "", "0", "{}", "[]", "1900-01-01", "-600"]
READS_GAS = FILES["tariffs/chained.yaml"]
USAGE = Usage(dict.fromkeys(MEASURES, Fraction(15)))


def formula(data):
    with suppress(NotationError, EvaluationError):
        tree = parse(data.decode(errors="ignore"))
        assert parse(to_text(tree)) == tree
        evaluate(tree, lambda name: Fraction(len(name.key) - 1, 3))


def project(data):
    """Load and price the input: as an index if it looks like one, and else as a tariff."""
    is_index = re.search(rb"values|valid_from", data)
    write_project(folder, {"indices/gas.yaml": FILES["indices/gas.yaml"], "tariffs/t.yaml": data})
    if is_index:
        write_project(folder, {"indices/gas.yaml": data, "tariffs/t.yaml": READS_GAS})
    with suppress(ContentError):
        content = loader.load()
        price(Pricer(content.tariff("t"), content.indices))


def price(pricer):
    tariff, years = pricer.tariff, []
    for day in (date(2023, 7, 1), date(2024, 7, 1), date(2025, 4, 1), date(1900, 1, 1)):
        with suppress(ContentError):
            years.append(pricer.prices_on(day))
    for before, after in pairwise(years):
        for old, new in zip(before, after, strict=False):
            if change := price_change(old, new):
                assert sum(cause.gross.value for cause in change.causes) == change.gross.value
            if new.calculation:
                clause_weights(new.calculation)
    for sheet in tariff.sheets.values():
        with suppress(ContentError):
            cost_of(sheet_plan(sheet_figures(pricer, sheet)), USAGE, tariff.location)
    period = Period(date(2025, 3, 17), date(2025, 10, 9))
    plan = period_plan(price_periods_in(pricer, period), period, tariff.seasonal_shares)
    cost_of(plan, USAGE, tariff.location)


def mutated_yaml(data, max_size, seed):
    """Change a word or a line of the input, as random bytes rarely get past the YAML parser."""
    chance = random.Random(seed)
    lines = data.decode(errors="ignore").split("\n")
    n = chance.randrange(len(lines))
    indent = " " * (len(lines[n]) - len(lines[n].lstrip()))
    match chance.randrange(8):
        case 0:
            return atheris.Mutate(data, max_size)
        case 1:
            del lines[n]
        case 2:
            lines.insert(n, indent + chance.choice(LINES).lstrip())
        case 3:
            lines.insert(n, f"{indent}{chance.choice(KEYS)}: {chance.choice(WORDS)}")
        case 4:
            lines[n] = lines[n].replace(
                "}", f", {chance.choice(KEYS)}: {chance.choice(WORDS)}}}", 1
            )
        case _ if words := list(WORD.finditer(lines[n])):
            start, end = chance.choice(words).span()
            lines[n] = lines[n][:start] + chance.choice(WORDS) + lines[n][end:]
    return "\n".join(lines).encode()[:max_size]


if __name__ == "__main__":
    target, *options = sys.argv[1:]
    with TemporaryDirectory() as scratch:
        folder, corpus = Path(scratch, "project"), Path(scratch, "corpus")
        write_project(folder, {name: text for name, text in FILES.items() if "indices/" in name})
        loader = ProjectLoader(folder)
        corpus.mkdir()
        seeds = TEXTS if target == "project" else re.findall("formula: (.*)", "".join(TEXTS))
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_text(seed, encoding="utf-8")
        arguments = [sys.argv[0], str(corpus), "-timeout=10", *options]
        if target == "project":
            atheris.Setup(arguments, project, custom_mutator=mutated_yaml)
        else:
            atheris.Setup(arguments, formula)
        atheris.Fuzz()
