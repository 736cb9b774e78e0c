name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 x G
    symbols:
      G: 1
# line 5: Write each multiplication with '*' or '×'
