name: T
prices:
  AP:
    unit: ct/kWh
     net: 10
# line 5: is indented further
