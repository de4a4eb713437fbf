"""Keeps the names of earlier releases working. Nothing in the project uses those names."""
