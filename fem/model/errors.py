"""The error for bad input."""


class ModelError(ValueError):
    """Bad input. Each line of the message names a field, its value and the cure."""
