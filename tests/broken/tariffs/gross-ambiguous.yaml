name: T
prices:
  GP: {unit: EUR/a, gross: 1.200}
# line 3: gross: '1.200' is ambiguous
