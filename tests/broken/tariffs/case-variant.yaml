name: T
prices:
  AP: {unit: ct/kWh, net: 10}
standard_cases: {Gewerbe: {choose: {AP: big}}}
# line 4: AP has no variant 'big'
