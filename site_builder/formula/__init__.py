"""Formula text to a tree, and a tree with values to an evaluated tree."""
