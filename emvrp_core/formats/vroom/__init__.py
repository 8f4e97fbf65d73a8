"""VROOM's JSON problems. Its units are seconds and metres, and its positions are [lon, lat]."""
