values:
  2025-13: 1
# line 2: '2025-13' is not in the calendar.
