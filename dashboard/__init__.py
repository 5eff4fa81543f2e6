"""The application: command line and dashboard. It holds no mathematics, and no public Python interface."""
