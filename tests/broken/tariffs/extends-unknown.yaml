extends: nowhere
name: T
# line 1: There is no tariff 'nowhere' to extend.
