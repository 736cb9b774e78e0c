name: T
prices:
  AP:
    unit: EUR/a
    formula: 1.200 * K
    symbols: {K: 2}
# line 5: '1.200' is ambiguous
