"""The one exception that users are meant to read."""


class InputError(ValueError):
    """Bad input or an impossible request. The message names the cause and the place."""
