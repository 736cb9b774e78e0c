"""The public functions, each in the module of its name. They return plain data, fit for JSON."""
