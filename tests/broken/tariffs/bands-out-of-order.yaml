name: T
prices:
  AP:
    unit: EUR/kW/a
    banding: whole
    variants:
      a: {up_to: 50 kW, net: 2}
      b: {up_to: 15 kW, net: 1}
# line 8: out of order: 15 kW follows 50 kW.
