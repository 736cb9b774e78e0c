name: T
prices:
  AP:
    unit: ct/kWh
    formula: 9^9^9
# line 5: within the limit of 1000
