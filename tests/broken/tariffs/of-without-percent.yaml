name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  K: {unit: EUR/a, of: AP, net: 2}
# line 4: is a percentage of other prices ... unit: "%"
