name: T
prices:
  AP:
    unit: EUR/a
    net: 1.200
# line 5: '1.200' is ambiguous ... Write 1200 for thousands, or 1,200 for decimals.
