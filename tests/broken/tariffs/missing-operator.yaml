name: T
prices:
  AP:
    unit: ct/kWh
    formula: 0,5 G
    symbols:
      G: 1
# line 5: lacks an operator before 'G'
