"""Which sheet holds on which day, and until when. No files, clock or German."""
