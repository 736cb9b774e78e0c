name: T
prices:
  AP:
    unit: ct/kWh
    formula: max(G, 2)
    symbols:
      G: 1
# line 5: Separate a function's arguments with ';'
