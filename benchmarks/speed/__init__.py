"""Speed and scale beside the peers: `make bench`, or `python -m benchmarks.speed --help`."""
