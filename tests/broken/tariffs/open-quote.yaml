name: "T
prices:
  AP:
    unit: ct/kWh
    net: 10
# line 1: opens a quote that is never closed.
