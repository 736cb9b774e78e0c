name: T
prices:
  AP:
    unit: EUR/kW/a
    banding: whole
    variants:
      a: {up_to: 15, net: 2}
      b: {net: 1}
# line 7: '15' is not a quantity.
