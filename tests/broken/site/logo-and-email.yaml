publisher: {name: W, email: info(at)w.de}
logo: logo.png
# line 1: is not an e-mail address.
# line 2: There is no file 'logo.png'
