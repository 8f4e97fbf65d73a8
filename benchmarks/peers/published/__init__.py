"""The published sets, by `search`, PyVRP and VROOM: python -m benchmarks.peers.published"""
