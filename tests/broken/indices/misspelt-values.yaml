Werte:
  2025-01: 1
# line 1: Did you mean 'values'?
