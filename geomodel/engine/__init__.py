"""Network + criterion -> plan -> R, Q, gradient, corners. docs/engine.md explains the method."""
