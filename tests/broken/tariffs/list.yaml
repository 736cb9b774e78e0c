- a
- b
# line 1: needs keys such as 'name: ...', but has a list.
