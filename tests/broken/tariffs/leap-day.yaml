name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1
    adjusts: [02-29]
# line 6: '02-29' is not a day of every year.
