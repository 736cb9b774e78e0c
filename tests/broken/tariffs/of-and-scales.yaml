name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  K: {unit: '%', of: AP, scales: AP, net: 2}
# line 4: both 'of' and 'scales'
