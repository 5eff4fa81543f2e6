"""Sections of the variety: bodies, surfaces, lines and points."""
