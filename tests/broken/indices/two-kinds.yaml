values: {2025: 1}
valid_from: {2025-01-01: 1}
# line 2: cannot stand together.
