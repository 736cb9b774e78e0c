values:
  Jan 25: 1
# line 2: 'Jan 25' is not a period.
