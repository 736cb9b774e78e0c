unit: EUR/month
valid_from:
  2025-01-01: 3.450
# line 3: Write 3450 for thousands
