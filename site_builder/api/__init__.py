"""The public functions, each in the module of its name. They return what `--json` prints."""
