name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1
    adjusts: [x, x]
# line 6: 'x' is not a day of every year.
