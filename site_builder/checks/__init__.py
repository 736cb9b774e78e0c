"""The faults that `check` looks for. Each has a function of its name."""
