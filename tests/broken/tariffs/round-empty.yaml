name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1/3
    round: {net: []}
# line 6: The list is empty.
