name: T
prices:
  AP:
    unit: ct/kWh
    formula: I
    symbols:
      I: {index: machines, mean: 2020, base: 2010}
# line 7: has no such base year. Choose from: 2015, 2021.
