name: Gas
# line 1: No values are stated.
