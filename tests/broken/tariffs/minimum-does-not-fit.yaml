name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    minimum: 5 kW
# line 6: A minimum of 5 kW does not fit a price in ct/kWh.
