"""A curator at the desk's uploads, who fills in the pages' own forms."""

import io
from contextlib import closing

import lxml.html

from ldml.desk_uploads import Uploads, carry_out
from ldml.instance import Instance

UPLOADS = "/staff/uploads"


def without_processes(monkeypatch):
    """A job is done before its request is answered, which saves two seconds."""

    def start(self, upload):
        with closing(Instance.open()) as instance:
            carry_out(instance, upload)

    monkeypatch.setattr(Uploads, "start", start)


def send(curator, content, name="notes.pdf", collection="notes", **given):
    file = io.BytesIO(content), name
    response = curator.post(UPLOADS, file=file, collection=collection, **given)
    response.request.input_stream.close()
    return response


def upload(curator, content, *names, **given):
    """Gives the address of its page."""
    response = send(curator, content, *names, **given)
    assert response.status_code == 303
    return response.location


def opened(curator, address):
    """The page as it is now, for a form to be sent from later."""
    page = curator.page(address)
    for form in page.forms:
        form.action = form.action or address
    return page


def press(curator, page, label, /, **typed):
    """Sends the form that has this button, as a browser would. `page` may be an address."""
    page = opened(curator, page) if isinstance(page, str) else page
    [button] = page.xpath("//button[normalize-space(text()[1]) = $label]", label=label)
    [form] = button.xpath("ancestor::form")
    fields = {name: value.replace("\n", "\r\n") for name, value in form.form_values()}
    fields |= {button.get("name"): button.get("value")} if button.get("name") else {}
    return curator.client.post(form.action, data=fields | typed, buffered=True)


def text_of(response):
    return " ".join(lxml.html.fromstring(response.text).text_content().split())


def listed(curator, address):
    """Each article's title and pages, and what the list notes of it."""
    return [
        tuple(" ".join(e.text_content().split()) for e in (row[0][0], row[2], row[1]))
        for row in curator.page(address).xpath("//table/tbody/tr")
    ]


def article(curator, address, title):
    [link] = curator.page(address).xpath("//tbody/tr/th/a[contains(., $t)]/@href", t=title)
    return link
