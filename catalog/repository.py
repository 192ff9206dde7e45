"""What the library says about itself, over OAI-PMH and on its pages."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Repository:
    """With no `base_url`, each response names the address that it was asked at."""

    name: str
    identifier: str
    admin_email: str
    base_url: str
    page_size: int

    def oai_identifier(self, key: str) -> str:
        return f"oai:{self.identifier}:{key}"
