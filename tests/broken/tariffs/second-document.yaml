name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
---
name: U
# line 7: A second document begins here.
