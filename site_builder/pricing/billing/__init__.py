"""The only code that shares out a year and taxes a sum. Sheets, pages and `cost` all use it."""
