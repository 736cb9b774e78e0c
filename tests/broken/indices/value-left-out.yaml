values:
  2025-01:
# line 2: '2025-01' needs a number, but has nothing.
