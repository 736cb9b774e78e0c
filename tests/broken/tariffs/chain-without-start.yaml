name: T
prices:
  AP:
    unit: ct/kWh
    formula: previous(AP) * 1.02
    adjusts: [01-01]
# line 5: has no first value to start from.
