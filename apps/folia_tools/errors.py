"""The command's exit codes, and the error that ends it with a message."""

FINISHED, FAILED, BAD_INPUT, STOPPED = 0, 1, 2, 75


class BadInputError(Exception):
    """The user's input cannot be used."""
