"""Formulas, states and cuts. docs/mathematics.md defines them."""
