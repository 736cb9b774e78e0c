name: T
prices:
  AP:
    unit: ct/kWh
    formula: 10 * y%
    symbols: {z: 20 %, y: {unit: "%", formula: z}}
# line 6: Write '100 * z'
