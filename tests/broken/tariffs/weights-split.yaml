name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gas, mean: 2024, weights: [118,4, 119,0]}
# line 7: The list has 2 numbers, but needs 12
