"""Bounds on a download, far above any real one."""

FILE_BYTES = 200_000_000  # also what a zip may unpack to
WORKBOOK_BYTES = 50_000_000  # unpacked
LINE_CHARACTERS = 1_000_000
TABLE_CELLS = 1_000_000  # of a table that is held in memory, which a flat CSV is not
WORKBOOK_CELLS = 20_000_000  # with the empty ones
SERIES = 100_000
SERIES_VALUES = 300_000
