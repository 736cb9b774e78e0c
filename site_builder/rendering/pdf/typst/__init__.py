"""The Typst engine: a sheet as JSON to PDF/A-3a and PDF/UA-1. It needs no system library."""
