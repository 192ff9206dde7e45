"""Brings originals in from their sources."""
