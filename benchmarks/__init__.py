"""Speed and memory checks. Run `python -m benchmarks`."""
