name: T
prices:
  AP:
    unit: EUR/kW/a
    variants:
      a: {net: 1}
      b: {name: B}
# line 7: The price 'AP.b' has no value.
