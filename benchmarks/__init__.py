"""Speed and memory, measured beside the peer. Run `python -m benchmarks`."""
