values:
  2025-01: 1
  01/2025: 2
# line 3: '01/2025' is stated twice, on line 2 and on line 3.
