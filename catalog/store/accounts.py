"""Staff accounts, their open logins, and the attempts that failed."""

from collections.abc import Collection

from sqlalchemy import delete, insert, select

from catalog.store.backend import Section
from catalog.store.tables import accounts, library, login_failures, logins

SECRET_KEY = "secret_key"
"""The row of `library` that holds the key which cookies are signed with."""


class Accounts(Section):
    def names(self) -> list[str]:
        return sorted(self._execute(select(accounts.c.name)).scalars())

    def password_hash(self, name: str) -> str | None:
        query = select(accounts.c.password_hash).where(accounts.c.name == name)
        return self._execute(query).scalar()

    def put(self, name: str, password_hash: str) -> None:
        """A new password ends the account's logins."""
        row = (name, password_hash, self._now)
        self._merge(accounts, [row], "password_hash = excluded.password_hash")
        self._execute(delete(logins).where(logins.c.name == name))

    def remove(self, name: str) -> None:
        self._execute(delete(logins).where(logins.c.name == name))
        self._execute(delete(accounts).where(accounts.c.name == name))

    def open_login(self, token_digest: bytes, name: str, seconds: int) -> None:
        self._execute(delete(logins).where(logins.c.expires <= self._now))
        row = {"token_digest": token_digest, "name": name, "expires": self._now + seconds}
        self._execute(insert(logins).values(row))

    def logged_in(self, token_digest: bytes) -> str | None:
        query = select(logins.c.name).where(logins.c.token_digest == token_digest)
        return self._execute(query.where(logins.c.expires > self._now)).scalar()

    def close_login(self, token_digest: bytes) -> None:
        self._execute(delete(logins).where(logins.c.token_digest == token_digest))

    def failures(self, subject: str) -> tuple[int, int]:
        """How many attempts in a row have failed, and when the last did."""
        query = select(login_failures.c.failures, login_failures.c.last)
        row = self._execute(query.where(login_failures.c.subject == subject)).first()
        return (row.failures, row.last) if row else (0, 0)

    def count_failure(self, subject: str) -> None:
        self._merge(login_failures, [(subject, self.failures(subject)[0] + 1, self._now)])

    def forget_failures(self, subjects: Collection[str] = (), *, before: int = 0) -> None:
        forgotten = login_failures.c.subject.in_(subjects) | (login_failures.c.last < before)
        self._execute(delete(login_failures).where(forgotten))

    def secret_key(self) -> str | None:
        return self._execute(select(library.c.value).where(library.c.name == SECRET_KEY)).scalar()

    def set_secret_key(self, key: str) -> None:
        self._merge(library, [(SECRET_KEY, key)])
