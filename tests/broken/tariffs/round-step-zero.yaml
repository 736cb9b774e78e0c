name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1
    round: {net: {step: 0}}
# line 6: The step 0 is not above 0.
