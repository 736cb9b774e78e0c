name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * (1 + 3
# line 5: '(' is never closed
