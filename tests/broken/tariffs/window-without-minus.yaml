name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    adjusts: [01-01]
    symbols:
      G: {index: gas, mean: 9..4}
# line 8: Write -9..-4 for months before it.
