name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gas, mean: 2024-06..2024-01}
# line 7: ends before it begins.
