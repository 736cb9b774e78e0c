name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    changes:
      2025-01-01:
        adjusts: [01-01]
        formula: previous(AP) * I/previous(I)
        symbols: {I: {index: machines, mean: previous year}}
# line 9: is divided by previous(I) on the base 2015.
