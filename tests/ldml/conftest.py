from contextlib import closing

import pytest

from ldml import settings
from ldml.instance import Instance
from tests.support.exporting import PDF
from tests.support.loopback import Reply, serving


@pytest.fixture
def instance(folder, monkeypatch):
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0.001)
    with closing(Instance(settings.load())) as instance:
        yield instance


@pytest.fixture
def site():
    """Answers with `replies` by path, and notes what was `asked`."""

    def answer(request):
        answer.asked.append(request.path)
        return answer.replies.get(request.path, Reply(status=404))

    answer.asked, answer.replies = [], {"/a.pdf": Reply(PDF)}
    with serving(answer) as answer.url:
        yield answer
