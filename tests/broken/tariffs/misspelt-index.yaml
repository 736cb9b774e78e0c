name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gass, mean: 2024}
# line 7: the index 'gass' ... Did you mean 'gas'?
