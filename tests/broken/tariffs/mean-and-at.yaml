name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gas, mean: 2024, at: 0}
# line 7: has both 'mean' and 'at'.
