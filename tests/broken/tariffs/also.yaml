name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    also: EUR/a
# line 6: ct/kWh cannot be converted to 'EUR/a'.
