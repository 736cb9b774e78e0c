name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2^0,5
# line 5: is not a whole number
