name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  K: {unit: '%', of: [APP], net: 2}
# line 4: 'APP', which is no price ... Did you mean 'AP'
