"""The version of this emvrp."""

VERSION = "0.2.0"
