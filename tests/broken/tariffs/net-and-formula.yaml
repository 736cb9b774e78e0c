name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    formula: 11
# line 5: has both 'net' and 'formula'. ... 'changes'.
