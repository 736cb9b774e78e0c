"""A sheet's figures as an Excel workbook, whose formulas follow the clauses."""
