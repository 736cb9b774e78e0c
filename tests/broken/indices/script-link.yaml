source: {url: "javascript:alert(1)"}
values: {2025: 1}
# line 1: is not a web address.
