"""Derives what is served and searched from originals, corrections and additions."""
