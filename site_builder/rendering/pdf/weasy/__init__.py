"""The WeasyPrint engine: HTML to PDF/A-3a and PDF/UA-1. It needs the Pango system library."""
