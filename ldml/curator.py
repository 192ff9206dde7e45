"""Who is at the command line."""

import getpass


def curator() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container may run under a user id that has no name.
        return "a curator"
