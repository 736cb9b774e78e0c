title: Preise
# line 1: lacks 'publisher'.
