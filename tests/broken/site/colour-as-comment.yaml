publisher: {name: W}
colour: #14546e
# line 2: '#' starts a comment.
