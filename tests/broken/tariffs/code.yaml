name: T
prices:
  AP:
    unit: ct/kWh
    formula: __import__(os)
# line 5: '__import__' is no function
