name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  GP: {unit: EUR/kW/a, net: 25, per_started: 0 kW}
# line 4: A step cannot be 0
