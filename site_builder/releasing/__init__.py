"""The release archive, signing and verifying."""
