"""Limits on a download, far above any real one. docs/limits.md lists them."""

FILE_BYTES = 200_000_000  # also what a zip may unpack to
WORKBOOK_BYTES = 50_000_000  # unpacked
LINE_CHARACTERS = 1_000_000
TABLE_CELLS = 1_000_000  # does not apply to a flat CSV, which is streamed
WORKBOOK_CELLS = 20_000_000  # including empty cells
SERIES = 100_000
SERIES_VALUES = 300_000
