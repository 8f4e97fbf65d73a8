"""What the tags of OpenStreetMap mean to a van, a lorry or a cargo bike."""
