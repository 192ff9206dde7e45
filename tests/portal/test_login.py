import pytest
from sqlalchemy import text
from werkzeug.test import Client

from portal import accounts
from tests.support.visitor import PASSWORD, Visitor


def test_staff_pages_are_closed_until_an_account_is_made(reader):
    assert "ldml user add" in reader.text("/staff/login")
    assert reader.page("/staff/login").xpath("//input[@type='password']") == []


def test_every_staff_route_needs_a_login_and_every_form_its_token(app, reader, curator):
    rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/staff")]
    assert len(rules) > 10
    for rule in rules:
        arguments = {name: "1" * 32 if name == "digest" else 1 for name in rule.arguments}
        path = app.url_map.bind("").build(rule.endpoint, arguments)
        for method in rule.methods & {"GET", "POST"}:
            if not rule.endpoint.startswith("login."):
                assert reader.client.open(path, method=method).location.startswith("/staff/login")
            if method == "POST":
                assert curator.client.post(path, data={"csrf_token": "x"}).status_code == 400


def test_only_the_right_password_opens_the_desk(reader, store):
    accounts.set_password(store, "Куратор", "всё это — пароль")
    for name, password in [("куратор", "wrong"), ("nobody", "всё это — пароль"), ("\0", "\0")]:
        assert reader.try_login(name, password).status_code == 403
    assert reader.try_login(" КУРАТОР", "всё это — пароль").location == "/staff/"
    assert "куратор" in reader.text("/staff/")
    with store.reading() as transaction:
        assert transaction.accounts.password_hash("куратор").startswith("scrypt:")


def test_wrong_guesses_bring_a_wait_even_for_the_right_password(reader, store):
    reader.make_account()
    assert [reader.try_login(password="x").status_code for _ in range(6)] == [403] * 5 + [429]
    refused = reader.try_login()
    assert refused.status_code == 429
    assert 0 < int(refused.headers["Retry-After"]) <= 30
    with store._connection() as connection:
        connection.execute(text("UPDATE login_failures SET last = last - 30"))
        connection.commit()
    assert reader.try_login().status_code == 303


def test_one_address_cannot_try_name_after_name(reader):
    for number in range(31):
        reader.make_account(f"name{number}")
    statuses = [reader.try_login(f"name{number}", "x").status_code for number in range(31)]
    assert statuses == [403] * 30 + [429]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("wanted", "given"),
    [("/staff/review", "/staff/review"), ("//elsewhere/", "/staff/"), ("/staff/%0Aa", "/staff/")],
)
def test_login_leads_back_only_to_a_staff_page(reader, wanted, given):
    reader.make_account()
    assert reader.try_login(path=f"/staff/login?next={wanted}").location == given


def test_a_copied_cookie_dies_with_the_login(app, curator):
    copy = Visitor(app)
    copy.client.set_cookie("ldml_session", curator.client.get_cookie("ldml_session").value)
    assert copy.get("/staff/").status_code == 200
    curator.post("/staff/logout")
    assert copy.get("/staff/").status_code == 303


def test_a_new_password_ends_the_logins(curator, store):
    accounts.set_password(store, "curator", PASSWORD)
    assert curator.get("/staff/").status_code == 303


def test_a_login_works_on_every_server_of_the_library(curator, open_library):
    other = Visitor(open_library().wsgi_app())
    other.client.set_cookie("ldml_session", curator.client.get_cookie("ldml_session").value)
    assert other.get("/staff/").status_code == 200


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_the_cookie_is_kept_from_scripts_and_from_plain_http(reader):
    reader.make_account()
    answer = reader.client.get("/staff/login", headers={"X-Forwarded-Proto": "https"})
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(answer.headers["Set-Cookie"].split("; "))


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_strangers_cannot_lock_a_curator_out_of_a_browser_used_before(app, curator):
    curator.post("/staff/logout")
    stranger = Visitor(app)
    stranger.client.set_cookie("ldml_browser", "made.up", path="/staff/login")
    assert [stranger.try_login(password="x").status_code for _ in range(6)][-1] == 429
    assert curator.try_login().status_code == 303
    assert stranger.try_login().status_code == 429
    curator.post("/staff/logout")
    assert [curator.try_login(password="x").status_code for _ in range(6)] == [403] * 5 + [429]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize(("peer", "status"), [("127.0.0.1", 303), ("93.184.216.34", 429)])
def test_only_a_private_proxy_is_believed_about_its_clients(app, peer, status, monkeypatch):
    monkeypatch.setitem(accounts._FREE_TRIES, "address", 2)

    def visitor(forwarded):
        sent = {"REMOTE_ADDR": peer, "HTTP_X_FORWARDED_FOR": forwarded}
        found = Visitor(app)
        found.client = Client(lambda environ, respond: app(environ | sent, respond))
        return found

    visitor("").make_account()
    guesses = [visitor(f"claimed{n}, 192.0.2.1").try_login(password="x") for n in range(3)]
    assert [each.status_code for each in guesses] == [403, 403, 429]
    assert visitor("192.0.2.2").try_login().status_code == status


def test_failed_login_is_logged_without_what_may_be_a_password(app, reader, store, monkeypatch):
    lines = []
    monkeypatch.setattr(app.logger, "handle", lambda record: lines.append(record.getMessage()))
    accounts.set_password(store, "anna", PASSWORD)
    reader.try_login("Anna", "wrong")
    reader.try_login(PASSWORD, "")
    assert [line.partition(" as ")[2] for line in lines] == [
        "anna: wrong name or password",
        "an unknown account: wrong name or password",
    ]
