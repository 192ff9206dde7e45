"""Who may use the staff pages: passwords, logins, and the wait after wrong guesses."""

import hashlib
import hmac
import re
import secrets
import unicodedata
from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from catalog.errors import LdmlError, SettingsError
from catalog.store import Store, Transaction

SHORTEST_PASSWORD = 10
LONGEST_PASSWORD = 1000
LOGIN_LASTS = 12 * 3600

_NAME = re.compile(r"\w[\w.@-]{0,63}")
# A whole institute may have one address, so an address is allowed more.
_FREE_TRIES = {"name": 5, "address": 30, "browser": 5}
_FIRST_WAIT = 30
_LONGEST_WAIT = 15 * 60
_FAILURES_KEPT = 24 * 3600


class ThrottledError(LdmlError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Too many logins have failed. Try again in {seconds} seconds.")
        self.seconds = seconds


def checked_name(name: str) -> str:
    """Names are compared without regard to case."""
    if not _NAME.fullmatch(_folded(name)):
        raise SettingsError(
            "An account's name is up to 64 letters, digits and the signs . @ - _, with no spaces."
        )
    return _folded(name)


def existing(store: Store, name: str) -> str | None:
    with store.reading() as transaction:
        return _folded(name) if _folded(name) in transaction.accounts.names() else None


def set_password(store: Store, name: str, password: str) -> None:
    """Makes the account if there is none."""
    name = checked_name(name)
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise SettingsError(
            f"A password has from {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters, and "
            f"this one has {len(password):,}. Nothing was changed."
        )
    hashed = generate_password_hash(unicodedata.normalize("NFKC", password))
    with store.writing() as transaction:
        transaction.accounts.put(name, hashed)
        transaction.accounts.forget_failures([_subject("name", name)])


def log_in(store: Store, name: str, password: str, address: str, mark: str = "") -> str | None:
    """The token of a new login, or None if the name or the password is wrong.

    A browser with the account's `mark` is counted alone, so strangers cannot lock its owner out.
    """
    name = _folded(name)
    with store.writing() as transaction:
        hashed = transaction.accounts.password_hash(name) if _NAME.fullmatch(name) else None
        is_known = hashed and hmac.compare_digest(_digest(mark), _digest(_mark(hashed, mark)))
        counted = {"browser": mark} if is_known else {"name": name, "address": address}
        subjects = {kind: _subject(kind, value) for kind, value in counted.items()}
        _count_attempt(transaction, subjects)
    # An unknown name takes as long to refuse as a wrong password.
    if not check_password_hash(hashed or _decoy(), unicodedata.normalize("NFKC", password)):
        return None
    token = secrets.token_urlsafe()
    with store.writing() as transaction:
        if not hashed or transaction.accounts.password_hash(name) != hashed:
            return None
        transaction.accounts.forget_failures(list(subjects.values()))
        transaction.accounts.open_login(_digest(token), name, LOGIN_LASTS)
    return token


def new_mark(store: Store, name: str) -> str:
    """Proof that a browser has known the account's present password. It opens nothing."""
    with store.reading() as transaction:
        hashed = transaction.accounts.password_hash(_folded(name))
    return _mark(hashed, secrets.token_hex(16)) if hashed else ""


def logged_in(store: Store, token: str) -> str | None:
    with store.reading() as transaction:
        return transaction.accounts.logged_in(_digest(token))


def log_out(store: Store, token: str) -> None:
    with store.writing() as transaction:
        transaction.accounts.close_login(_digest(token))


def secret_key(store: Store) -> str:
    """Made once for each library, and kept in its database so that all its servers share it."""
    with store.reading() as transaction:
        key = transaction.accounts.secret_key()
    if not key:
        with store.writing() as transaction:
            key = transaction.accounts.secret_key() or secrets.token_hex()
            transaction.accounts.set_secret_key(key)
    return key


def _count_attempt(transaction: Transaction, subjects: dict[str, str]) -> None:
    """It counts as failed until it succeeds, so guesses sent together gain nothing."""
    transaction.accounts.forget_failures(before=transaction.now - _FAILURES_KEPT)
    for kind, subject in subjects.items():
        attempts, last = transaction.accounts.failures(subject)
        if (excess := attempts - _FREE_TRIES[kind]) >= 0:
            wait = min(_FIRST_WAIT << excess, _LONGEST_WAIT)
            if last + wait > transaction.now:
                raise ThrottledError(last + wait - transaction.now)
    for subject in subjects.values():
        transaction.accounts.count_failure(subject)


def _mark(hashed: str, start: str) -> str:
    nonce = start.partition(".")[0]
    return f"{nonce}.{hmac.digest(hashed.encode(), _digest(nonce), 'sha256').hex()}"


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


def _subject(kind: str, value: str) -> str:
    """People do type their password in place of their name, so the name is not kept."""
    return f"{kind}:{_digest(value).hex()}"


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()


@cache
def _decoy() -> str:
    return generate_password_hash(secrets.token_hex())
