name: T
prices:
  AP:
    unit: EUR/a
    formula: K * 2
    symbols:
      K: 1.200
# line 7: '1.200' is ambiguous
