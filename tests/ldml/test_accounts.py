from typer.testing import CliRunner

from ldml.cli import app
from portal import accounts

PASSWORD = "параллели не встречаются"


def user(*arguments, typed=""):
    """In this process, which is much quicker than starting the command each time."""
    return CliRunner().invoke(app, ["user", *arguments], input=typed)


def test_an_account_is_made_given_a_new_password_and_removed(instance):
    made = user("add", "Анна", typed=f"{PASSWORD}\r\n")
    assert (made.exit_code, made.stdout) == (0, "анна: account made. Log in at /staff/\n")
    assert user("list").stdout == "анна\n"
    login = accounts.log_in(instance.store, "Анна", PASSWORD, "")
    assert "--replace" in str(user("add", "анна", typed="another password\n").exception)
    assert accounts.logged_in(instance.store, login) == "анна"

    assert user("add", "анна", "--replace", typed="another password\n").exit_code == 0
    assert accounts.logged_in(instance.store, login) is None
    login = accounts.log_in(instance.store, "анна", "another password", "")
    assert accounts.logged_in(instance.store, login) == "анна"
    assert user("remove", "АННА").exit_code == 0
    assert accounts.logged_in(instance.store, login) is None


def test_a_bad_name_or_password_makes_no_account(instance):
    assert "no spaces" in str(user("add", "a b", typed=PASSWORD).exception)
    assert "this one has 5" in str(user("add", "anna", typed="short\n").exception)
    assert "not UTF-8" in str(user("add", "anna", typed=PASSWORD.encode("cp1251")).exception)
    assert "ldml user list" in str(user("remove", "anna").exception)
    assert "".join(user("list", "--json").stdout.split()) == '{"accounts":[]}'
