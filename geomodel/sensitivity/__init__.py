"""Which links matter, how sure R is, and when it falls short. docs/sensitivity.md defines the measures."""
