"""Makes PDF/A-3a and PDF/UA-1 files, with the engine in `weasy` or that in `typst`.

The modules beside those two packages serve both. Importing them loads neither engine.
"""
