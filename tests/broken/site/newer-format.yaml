format: 2
owner: X
# line 1: in format 2 ... Install a newer version
