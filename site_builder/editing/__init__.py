"""Changes a YAML file and keeps everything else in it, comments included."""
