"""Files past each limit, and files that grow with `n` below the limits."""

from datetime import date, timedelta

from site_builder.model.periods import add_months

TARIFF = "tariffs/t.yaml"
INDEX = "indices/i.yaml"
HEAD = "name: T\nprices:\n  AP:\n    unit: ct/kWh\n"
FIXED = HEAD + "    net: 1\n"


def lines(template, count):
    return "".join(template.format(n=n, m=n + 1) + "\n" for n in range(count))


def days(template, count):
    return "".join(template.format(date(1950, 1, 1) + timedelta(n)) + "\n" for n in range(count))


def clause(formula, symbols=""):
    return {TARIFF: f"{HEAD}    formula: '{formula}'\n    symbols:\n{symbols}"}


def changes(count):
    return "    changes:\n" + days("      {}: {{note: x}}", count)


def variants(count):
    return "    variants:\n" + lines("      v{n}: {{name: x}}", count)


PAST_A_LIMIT = {
    "a file of 50 MB": lambda: {TARIFF: FIXED + "#" * 50_000_000},
    "a text of 3 MB": lambda: {TARIFF: FIXED + "note: " + "ä " * 1_000_000},
    "a run of accents": lambda: {TARIFF: FIXED + "note: a" + "\u0301\u0316" * 900_000},
    "a page of 3 MB": lambda: {TARIFF: FIXED, "pages/p.md": "a\n" * 1_500_000},
    "a million brackets": lambda: {TARIFF: "note: " + "[" * 1_000_000},
    "a million dashes": lambda: {TARIFF: "- " * 1_000_000},
    "deep indentation": lambda: {TARIFF: "".join(" " * n + "a:\n" for n in range(2000))},
    "a list of two million": lambda: {TARIFF: "places: [" + "1," * 1_900_000 + "]"},
    "400 000 keys": lambda: {TARIFF: lines("k{n}:", 400_000)},
    "aliases of aliases": lambda: {
        TARIFF: "a0: &a0 [x, x]\n" + lines("a{m}: &a{m} [*a{n}, *a{n}, *a{n}]", 60)
    },
    "merges of merges": lambda: {
        TARIFF: "a0: &a0 {x: 1}\n" + lines("a{m}: &a{m} {{<<: [*a{n}, *a{n}]}}", 60)
    },
    "a long text, aliased": lambda: {TARIFF: f"a: &a {'x' * 90_000}\nb: [{'*a, ' * 50_000}]"},
    "a formula of 90 000 characters": lambda: clause("1+" * 45_000 + "1"),
    "1 900 brackets": lambda: clause("(" * 1900 + "1" + ")" * 1900),
    "3 000 minus signs": lambda: clause("-" * 3000 + "1"),
    "1 900 divisions": lambda: clause("1" + "/1" * 1900),
    "divisions in brackets": lambda: clause("(" * 25 + "1" + ("/1" * 25 + ")") * 25),
    "a tower of powers": lambda: clause("9^9^9^9"),
    "powers of powers": lambda: clause("((1.01^999)^999)^999"),
    "repeated squaring": lambda: clause(
        "S40", "      S0: 1.1\n" + lines("      S{m}: {{formula: S{n} * S{n}}}", 40)
    ),
    "a number of 90 000 digits": lambda: {TARIFF: f"{HEAD}    net: {'9' * 90_000}"},
    "a million places": lambda: {TARIFF: FIXED + "round: {net: 1000000}"},
    "5 000 symbols in a row": lambda: clause(
        "S5000", "      S0: 1\n" + lines("      S{m}: {{formula: S{n}}}", 5000)
    ),
    "a window of 300 years": lambda: {
        **clause("G", "      G: {index: i, mean: 1900-01..2199-12}"),
        INDEX: "values: {2024: 1}",
    },
    "a sheet of 200 years": lambda: {TARIFF: FIXED + "sheets: {1999-01-01: {until: 2199-01-01}}"},
    "2 000 variants, 2 000 changes": lambda: {TARIFF: FIXED + variants(2000) + changes(2000)},
    "2 000 symbols, 2 000 changes": lambda: {
        TARIFF: FIXED + changes(2000) + "symbols:\n" + lines("  S{n}: 1", 2000)
    },
    "a long formula, 2 000 variants": lambda: {
        TARIFF: clause("1+" * 1990 + "1")[TARIFF] + variants(2000)
    },
    "2 000 variants with a start each": lambda: {
        TARIFF: FIXED + "    variants:\n" + days("      v{0}: {{from: {0}}}", 2000)
    },
    "100 tariffs in a row": lambda: {
        TARIFF: "extends: t100",
        "tariffs/t0.yaml": FIXED,
        **{f"tariffs/t{n + 1}.yaml": f"extends: t{n}" for n in range(100)},
    },
}


def monthly_chain(months):
    """Make a rounded chain up to January 2025, on an index that swings between 100 and 110."""
    start = add_months(date(2025, 1, 1), -months)
    values = (f"  {add_months(start, n):%Y-%m}: {100 + n % 11}\n" for n in range(months + 1))
    return {
        INDEX: "values:\n" + "".join(values),
        TARIFF: f"""name: T
from: {start}
prices:
  AP:
    unit: EUR/MWh
    net: 100.00
    changes:
      {add_months(start, 1)}:
        adjusts: monthly
        formula: previous(AP) * (0.3 + 0.7 * G/previous(G))
        symbols: {{G: {{index: i, mean: 0}}}}
""",
    }


GROWING = {
    "daily quotes": (8000, lambda n: {TARIFF: FIXED, INDEX: "values:\n" + days("  {}: 41.20", n)}),
    "changes": (2000, lambda n: {TARIFF: FIXED + changes(n)}),
    "variants": (2000, lambda n: {TARIFF: FIXED + variants(n)}),
    "symbols": (4000, lambda n: clause("S0", lines("      S{n}: {{formula: '1 + {n}'}}", n))),
    "prices, each from the one before": (
        1000,
        lambda n: {
            TARIFF: "name: T\nprices:\n"
            + lines("  P{n}: {{unit: EUR, formula: P{m} + 1}}", n)
            + f"  P{n}: {{unit: EUR, net: 1}}\n"
        },
    ),
    "unknown keys": (10_000, lambda n: {TARIFF: FIXED + lines("k{n}: 1", n)}),
    "prices with a gap": (
        1000,
        lambda n: {
            INDEX: "values: {2000: 1}",
            TARIFF: "name: T\nprices:\n"
            + lines("  P{n}: {{unit: EUR, formula: G, symbols: {{G: {{index: i, at: 0}}}}}}", n),
        },
    ),
}
