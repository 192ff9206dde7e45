"""The accounts that open the staff pages."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.errors import SettingsError
from ldml import console
from ldml.commands.options import AsJson, Config, group, open_instance

if TYPE_CHECKING:
    from ldml.instance import Instance

user = group("Add, list and remove the accounts of staff.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="What the person logs in as.")]


@user.command()
def add(
    name: Name,
    replace: Annotated[
        bool, typer.Option("--replace", help="Give an existing account a new password.")
    ] = False,
    config: Config = None,
) -> None:
    """Make an account. The password is asked for, or read from standard input."""
    from portal import accounts

    name = accounts.checked_name(name)
    with open_instance() as instance:
        exists = name in _names(instance)
        if exists and not replace:
            raise SettingsError(f'The account "{name}" exists. Add --replace for a new password.')
        accounts.set_password(instance.store, name, _password())
    console.report(f"{name}: {'password changed' if exists else 'account made'}. Log in at /staff/")


@user.command("list")
def list_accounts(as_json: AsJson = False, config: Config = None) -> None:
    """Print the names of the accounts."""
    with open_instance() as instance:
        names = _names(instance)
    if as_json:
        console.report_json({"accounts": [{"name": name} for name in names]})
    elif names:
        console.report(*names)
    else:
        console.say('There are no accounts. Run "ldml user add NAME".')


@user.command()
def remove(name: Name, config: Config = None) -> None:
    """Remove an account and end its logins. Its decisions stay, under its name."""
    from portal import accounts

    name = accounts.checked_name(name)
    with open_instance() as instance:
        if name not in _names(instance):
            raise SettingsError(f'There is no account "{name}". Run "ldml user list".')
        with instance.store.writing() as transaction:
            transaction.accounts.remove(name)
    console.report(f"{name}: account removed.")


def _names(instance: "Instance") -> list[str]:
    with instance.store.reading() as transaction:
        return transaction.accounts.names()


def _password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    try:
        return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError:
        raise SettingsError("The password on standard input is not UTF-8.") from None
