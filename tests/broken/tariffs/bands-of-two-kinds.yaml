name: T
prices:
  AP:
    unit: EUR/kW/a
    banding: whole
    variants:
      a: {up_to: 15 kW, net: 2}
      b: {up_to: 50 MWh, net: 1}
# line 8: measure different things.
