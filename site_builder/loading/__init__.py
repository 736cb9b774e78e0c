"""Content files to the model. A fault in one does not hide those in the others."""
