"""Records a job's condition, and tells the operator of each change in it, once."""

import smtplib
import ssl
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from catalog.errors import LdmlError, RemoteError, StoreError
from catalog.http import Client, TransferError
from catalog.times import now
from ldml.console import say
from ldml.health import JOBS, SETTINGS, Condition, JobState
from ldml.instance import Instance
from ldml.settings import Settings

_TIMEOUT = 20


class Alert(NamedTuple):
    job: str
    event: str
    summary: str
    detail: str = ""


class Alerts:
    """The state is in the store, so that neither a restart nor a second worker repeats an alert.

    While the store is the very thing that fails, it is kept in this process.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._known: dict[str, JobState] = {}
        self._unsaved: set[str] = set()
        self._undelivered: set[tuple[str, str]] = set()

    def note(self, job: str, condition: Condition) -> None:
        store = self._instance.store
        # Each machine has its own file of settings.
        is_shared = job != SETTINGS
        with ExitStack() as stack:
            with suppress(StoreError, OSError):
                if is_shared and not stack.enter_context(store.try_lock(f"alerts of {job}")):
                    return
                with store.reading() as transaction:
                    for kept in transaction.key_values.get(JOBS, {job} - self._unsaved).values():
                        self._known[job] = kept.value
            before = self._known.get(job, JobState())
            self._known[job] = after = self._followed(job, before, condition)
            if is_shared and (after != before or job in self._unsaved):
                self._unsaved.add(job)
                with suppress(StoreError):
                    with store.writing() as transaction:
                        transaction.key_values.put(JOBS, {job: after})
                    self._unsaved.discard(job)

    def _followed(self, job: str, before: JobState, condition: Condition) -> JobState:
        for alert in _alerts(job, before.condition, condition):
            say(f"{alert.summary} {alert.detail}".rstrip())
        settings = self._instance.settings
        told = {
            channel: self._tell(channel, job, before.told.get(channel, Condition()), condition)
            for channel in _CHANNELS
            if getattr(settings.alerts, channel)
        }
        return JobState(condition, (before.since or now()) if condition.failure else 0, told)

    def _tell(self, channel: str, job: str, told: Condition, condition: Condition) -> Condition:
        """What the channel has heard now. One that fails is tried again at the next look."""
        try:
            for alert in _alerts(job, told, condition):
                _CHANNELS[channel](self._instance.settings, alert)
        except (OSError, ValueError, LdmlError) as error:
            if (channel, job) not in self._undelivered:
                say(f"alerts.{channel}: not delivered, and will be tried again: {error}")
            self._undelivered.add((channel, job))
            return told
        self._undelivered.discard((channel, job))
        return condition


def _alerts(job: str, before: Condition, after: Condition) -> Iterator[Alert]:
    if after.failure and not before.failure:
        yield Alert(job, "failed", f"{job} has failed.", after.failure)
    if before.failure and not after.failure:
        yield Alert(job, "recovered", f"{job} has recovered.")
    if after.held > before.held:
        advice = f'"ldml status" lists them, and "ldml {job} --confirm-deletions" deletes them.'
        yield Alert(job, "held", f"{job} holds the deletions of {after.held:,} records.", advice)


def _post(settings: Settings, alert: Alert) -> None:
    library = settings.repository
    # Chat services show the member `text`.
    text = f"{library.name}: {alert.summary} {alert.detail}".rstrip()
    body = {"text": text, "library": library.name, "job": alert.job, "event": alert.event}
    try:
        with (
            closing(Client(library.admin_email, _TIMEOUT)) as client,
            client.open(settings.alerts.webhook, "POST", json=body) as answer,
        ):
            if answer.status_code >= 300:
                raise RemoteError(f"HTTP {answer.status_code}", answer.status_code)
    except TransferError as error:
        # Its text may quote the address, which is often a secret.
        raise RemoteError(f"no answer ({type(error.__cause__).__name__})") from error


def _mail(settings: Settings, alert: Alert) -> None:
    library, server = settings.repository, urlsplit(settings.alerts.smtp)
    message = EmailMessage()
    message["From"], message["To"] = library.admin_email, settings.alerts.email
    message["Subject"] = " ".join(f"{library.name}: {alert.summary}".split())
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=library.admin_email.partition("@")[2])
    message.set_content(f"{alert.summary}\n\n{alert.detail}")
    host, tls = server.hostname or "", ssl.create_default_context()
    is_wrapped = server.scheme == "smtps"
    with (
        smtplib.SMTP_SSL(host, server.port or 0, timeout=_TIMEOUT, context=tls)
        if is_wrapped
        else smtplib.SMTP(host, server.port or 0, timeout=_TIMEOUT)
    ) as session:
        if server.username:
            if not is_wrapped:
                session.starttls(context=tls)
            session.login(unquote(server.username), unquote(server.password or ""))
        session.send_message(message)


_CHANNELS: dict[str, Callable[[Settings, Alert], None]] = {"email": _mail, "webhook": _post}
