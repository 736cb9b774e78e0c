name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {value: 1
      H: 2
# line 7: opens a '[' or '{' that is not closed
