"""Measurements, each run as `python -m benchmarks.NAME`. They need the data in ../shared."""
