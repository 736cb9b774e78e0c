"""The workbench: German screens in the browser, as a thin front end over the services."""
