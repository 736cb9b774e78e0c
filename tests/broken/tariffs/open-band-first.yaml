name: T
prices:
  AP:
    unit: EUR/kW/a
    banding: whole
    variants:
      a: {net: 2}
      b: {up_to: 15 kW, net: 1}
# line 7: AP.a has no 'up_to', but is not the last band.
