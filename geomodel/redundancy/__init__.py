"""The best parallel units for a budget. docs/redundancy.md gives the method."""
