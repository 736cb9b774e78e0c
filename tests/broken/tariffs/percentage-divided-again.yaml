name: T
prices:
  AP:
    unit: ct/kWh
    formula: 10 * (1 - z/100)
    symbols: {z: 20 %}
# line 5: z is a percentage already ... Remove the '/100'
