name: T
prices:
  AP:
    unit: ct/kWh
    changes:
      2025-13-01: {net: 1}
# line 6: '2025-13-01' is not in the calendar.
