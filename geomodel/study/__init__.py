"""The study: what the page edits, a file saves and a link shares. docs/studies.md describes the format."""
