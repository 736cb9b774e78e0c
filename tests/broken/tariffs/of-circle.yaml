name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  K: {unit: '%', of: L, net: 2}
  L: {unit: '%', of: K, net: 2}
# line 4: in a circle: K -> L -> K
