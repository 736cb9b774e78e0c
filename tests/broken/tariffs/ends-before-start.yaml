name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    from: 2025-01-01
    until: 2024-01-01
# line 7: 'until' is 2024-01-01, which is before 'from'
