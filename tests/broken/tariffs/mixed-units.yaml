name: T
prices:
  AP:
    unit: ct/kWh
    formula: 5 + U
    symbols:
      U: {value: 2.50, unit: EUR/MWh}
# line 7: 'U' is in EUR/MWh ... Give U 'unit: ct/kWh'
