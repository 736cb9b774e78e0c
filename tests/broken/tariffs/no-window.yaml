name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gas}
# line 7: does not say which value of its index to read.
