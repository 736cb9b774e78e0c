"""The preview server, which makes each file of the site when the browser asks for it."""
