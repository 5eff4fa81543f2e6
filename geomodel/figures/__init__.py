"""A section or a network -> a scene of plain data -> a picture."""
