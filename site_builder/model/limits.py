"""Limits on input. They lie far above any real contract, and bound time and memory."""

FILE_BYTES = 4_000_000
YAML_DEPTH = 40
YAML_NODES = 250_000  # with every alias written out
TEXT_CHARACTERS = 100_000  # one value, or one Markdown page
FORMULA_CHARACTERS = 4_000
FORMULA_DEPTH = 30
REFERENCE_DEPTH = 50  # symbols and prices that are computed from one another
PERCENTAGES = 20  # prices of a tariff that are a percentage of others
EXTENDS_DEPTH = 20
TARIFF_SIZE = 500_000  # variants, symbols and formulas, counted anew after each change
EXPONENT = 1_000
WRITTEN_DIGITS = 30
RESULT_DIGITS = 4_000  # numerator or denominator of an exact intermediate result
ROUNDING_PLACES = 12
ROUNDING_STAGES = 4
WINDOW_MONTHS = 600
SHEET_YEARS = 10
FIRST_YEAR = 1900
LAST_YEAR = 2199
PROBLEMS_PER_FILE = 100
