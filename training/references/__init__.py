"""Trains the reference parser's model."""
