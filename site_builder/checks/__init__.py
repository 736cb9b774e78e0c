"""The checks that `check` runs. Each finding is named after the function that looks for it."""
