```yaml
name: T
# line 1: came along when the text was copied. Remove the line.
