"""Looks at a library as a person does: through its pages."""

import lxml.html
from werkzeug.security import generate_password_hash
from werkzeug.test import Client

PASSWORD = "parallels meet nowhere"
# The real number of rounds would make every test that logs in slow.
_HASH = generate_password_hash(PASSWORD, "pbkdf2:sha256:1")


class Visitor:
    def __init__(self, app):
        self.client = Client(app)
        self._store = app.extensions["portal"].store

    def get(self, path, **arguments):
        return self.client.get(path, query_string=arguments or None, buffered=True)

    def page(self, path, **arguments):
        response = self.get(path, **arguments)
        assert response.status_code == 200
        return lxml.html.fromstring(response.text)

    def text(self, path, **arguments):
        return " ".join(self.page(path, **arguments).text_content().split())

    def post(self, path, *, form_at="/staff/", **fields):
        """Sends the fields with the CSRF token of the page `form_at`."""
        token = self.page(form_at).xpath("//input[@name='csrf_token']/@value")[0]
        return self.client.post(path, data={"csrf_token": token, **fields}, buffered=True)

    def make_account(self, name="curator"):
        with self._store.writing() as transaction:
            transaction.accounts.put(name, _HASH)

    def try_login(self, name="curator", password=PASSWORD, path="/staff/login"):
        return self.post(path, form_at="/staff/login", name=name, password=password)

    def log_in(self, name="curator"):
        self.make_account(name)
        assert self.try_login(name).status_code == 303
        return self
