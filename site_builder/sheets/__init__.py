"""What a sheet says: tables, worked lines, German wording and number formats."""
