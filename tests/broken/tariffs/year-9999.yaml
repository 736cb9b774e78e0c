name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    until: 31.12.9999
# line 6: out of range. Use a year from 1900 to 2199.
