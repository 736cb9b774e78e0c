publisher: {name: W}
logo: ../../../../../etc/hostname
# line 2: There is no file
