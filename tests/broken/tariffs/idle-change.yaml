name: T
prices:
  AP:
    unit: ct/kWh
    variants:
      a: {net: 1}
      b: {net: 2}
    changes:
      2025-01-01: {net: 3}
# line 9: does nothing, as every variant overrides it.
