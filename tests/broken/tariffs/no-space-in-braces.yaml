name: T
prices:
  AP: {unit: EUR, net:10}
# line 3: 'net:10' is no key of a price. Put a space after the colon.
