"""Formats in and out: bytes to Record and back, with no database and no network."""
