"""Content files to the model, with every problem of the run collected."""
