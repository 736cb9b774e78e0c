extends: extends-itself
name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
# line 1: in a circle: extends-itself -> extends-itself.
