name: T
prices:
  AP:
    unit: EUR/kW/a
    variants:
      a: {up_to: 15 kW, net: 2}
      b: {net: 1}
# line 6: does not say how they apply. ... 'banding: whole'
