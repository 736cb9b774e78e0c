name: T
prices:
  AP:
    unit: ct/kWh
    formula: [1 + 2] * 3
# line 5: starts with '['. ... formula: '[1 + 2] * 3'
