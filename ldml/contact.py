"""The address by which other servers' operators can reach the library."""

from ldml import console
from ldml.settings import PLACEHOLDER_EMAIL


def warn_of_placeholder(contact: str, recipient: str) -> None:
    """To be called before the first request that carries `contact`."""
    if contact == PLACEHOLDER_EMAIL:
        console.say(
            f"Warning: the contact sent to {recipient} is the placeholder {contact}. A server may "
            "slow or refuse a client that it cannot reach. Set repository.admin_email in ldml.toml."
        )
