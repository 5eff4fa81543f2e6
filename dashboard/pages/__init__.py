"""The layout of each page: named places that the scripts fill."""
