name: T
prices:
  AP:
    unit: ct/kWh
    formula: A
    symbols:
      A: {formula: B}
      B: {formula: A}
# line 7: in a circle: A -> B -> A.
