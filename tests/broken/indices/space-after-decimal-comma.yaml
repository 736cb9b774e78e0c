values:
  2025-01: {value: 41, 20}
# line 2: '20' is no key of an index value.
