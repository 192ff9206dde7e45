import pytest

from tests.support.visitor import Visitor


@pytest.fixture
def app(library):
    return library.wsgi_app()


@pytest.fixture
def reader(app):
    return Visitor(app)


@pytest.fixture
def curator(app):
    return Visitor(app).log_in()
