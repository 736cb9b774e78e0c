name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    vat: 0,19
# line 6: Write the percentage: 19.
