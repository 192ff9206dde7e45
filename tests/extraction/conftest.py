import pytest

from extraction.articles import Issue
from extraction.document import Document


@pytest.fixture
def articles_of(tmp_path):
    def articles_of(typeset):
        with Document(typeset.save(tmp_path / "typeset.pdf")) as document:
            return Issue(document.pages(None), document.bookmarks).articles()

    return articles_of
