values: {2025: 1}
known_until: 2025-12-31
# line 2: only applies to 'valid_from'.
