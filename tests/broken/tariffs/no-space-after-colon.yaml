name: T
prices:
  AP:
    unit:ct/kWh
    net: 10
# line 4: 'unit:ct/kWh' lacks a colon and a space.
