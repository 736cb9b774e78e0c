name: T
prices:
  AP:
    unit: ct/kWh
    formula: G/G0
    symbols:
      G: 1
      G_0: 2
# line 5: uses 'G0', which is no symbol or price. Did you mean 'G_0'?
