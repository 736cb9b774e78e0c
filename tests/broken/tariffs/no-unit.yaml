name: T
prices:
  AP:
    variants:
      a: {net: 1}
      b: {net: 2}
# line 3: The price 'AP' has no unit.
