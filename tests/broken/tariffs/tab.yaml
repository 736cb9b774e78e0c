name: T
prices:
	AP: {unit: EUR, net: 1}
# line 3: is indented with a tab. Indent with spaces
