"""The commands. Each module adds its arguments, and imports what it needs only when it runs."""
