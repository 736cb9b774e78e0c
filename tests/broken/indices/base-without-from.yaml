bases:
  2015: {values: {2020: 1}}
  2021: {values: {2020: 2}}
# line 3: The base 2021 needs a 'from'
