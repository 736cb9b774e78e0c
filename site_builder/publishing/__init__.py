"""The build, its cache and the preview server."""
