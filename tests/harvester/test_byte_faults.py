import pytest

from catalog import limits
from tests.support.loopback import Reply
from tests.support.upstream import verb

NEIGHBOUR = "If a < b & b < c, «то» é"
RUSSIAN = "О некоторых свойствах целых функций"


def stray(data):
    return data.decode("utf-8", "surrogateescape")


@pytest.fixture
def between_neighbours(upstream, harvest, aggregator):
    """Harvests one faulty record between two sound ones, which must come through untouched."""

    def run(title=None, **options):
        sound = NEIGHBOUR.replace("&", "&amp;").replace("<", "&lt;")
        upstream.put("before", sound)
        upstream.put("faulty", title, **options)
        upstream.put("after", sound)
        result = harvest()
        served = aggregator.titles()
        assert result.complete
        assert (served.pop("before"), served.pop("after")) == (NEIGHBOUR, NEIGHBOUR)
        return result, served.get("faulty")

    return run


@pytest.mark.parametrize(
    ("sent", "served"),
    [
        ("line\x0bbreak and ef\x02fect", "line break and effect"),
        ("line&#11;break&#xFFFE;", "line break"),
        ("Hardy & Wright, R&D; &c.", "Hardy & Wright, R&D; &c."),
        ("$0<p<1$ and $a &lt; b$", "$0<p<1$ and $a < b$"),
        ("$a<b$ and $c>d$", "$a<b$ and $c>d$"),
        ("$0<x>1$ and $q<r$", "$0<x>1$ and $q<r$"),
        ("Poincar&eacute; &mdash; &alpha;", "Poincaré — α"),
        ("<![CDATA[$x<y$ & y]]> & z", "$x<y$ & y & z"),
        ("$a[b[1]]>0$", "$a[b[1]]>0$"),
        ("Cauchy&#146;s problem, 1990&#150;1995", "Cauchy’s problem, 1990–1995"),
        ("The ring &#55349;&#56632;", "The ring 𝔸"),
        (stray(b"Poincar\xe9\x92s lemma"), "Poincaré’s lemma"),
        (stray(RUSSIAN.encode("cp1251")), RUSSIAN),
        (stray("Целые функц".encode() + b"\xd0"), "Целые функц\ufffd"),
        ("Théorème de Möbius".encode().decode("latin-1"), "Théorème de Möbius"),
        (RUSSIAN.encode().decode("cp1251"), RUSSIAN),
    ],
    ids=ascii,
)
def test_only_the_faulty_record_is_repaired(between_neighbours, sent, served):
    run, title = between_neighbours(sent)
    assert (title, run.repaired, run.set_aside) == (served, 1, 0)


@pytest.mark.parametrize("title", ["SÃO PAULO E NÃO", "Ŝ–Â théorème «Р»"])
def test_sound_text_is_not_taken_for_double_encoding(between_neighbours, title):
    run, served = between_neighbours(title)
    assert (served, run.repaired) == (title, 0)


def test_undeclared_prefix_is_repaired(between_neighbours):
    run, title = between_neighbours("Kept", more="<dcterms:extent>9 p.</dcterms:extent>")
    assert (title, run.repaired) == ("Kept", 1)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"oai_dc": ""}, "no metadata"),
        ({"oai_dc": "<marc xmlns='urn:marc'/>"}, "no reader knows"),
        ({"more": "<dc:creator>Unclosed"}, "beyond repair"),
        ({"more": "<a>" * 300 + "</a>" * 300}, "nest deeper than 256"),
        ({"more": f"<dc:description>{'long ' * 300_000}</dc:description>"}, "limit of 1 MB"),
    ],
    ids=["no metadata", "unknown format", "unclosed", "deep", "large"],
)
def test_unreadable_record_is_set_aside_with_its_bytes(
    between_neighbours, store, monkeypatch, options, reason
):
    monkeypatch.setattr(limits, "RECORD_BYTES", limits.MEGABYTE)
    run, title = between_neighbours(**options)
    assert (title, run.set_aside) == (None, 1)
    with store.reading() as transaction:
        rejected = transaction.set_aside.find(1, "oai:up.example.org:faulty")
    assert reason in rejected.reason
    assert options.get("more", "<identifier>").encode() in rejected.original.content


def test_repaired_record_keeps_the_bytes_that_came(between_neighbours, store):
    between_neighbours(stray(b"$0<p$ \x0b \xe9"))
    with store.reading() as transaction:
        assert b"$0<p$ \x0b \xe9" in transaction.originals.find("up/faulty").original.content


def test_record_that_turns_unreadable_is_served_as_it_last_was(
    upstream, harvest, aggregator, store
):
    upstream.put("a", "Good")
    harvest()
    upstream.put("a", oai_dc="")
    assert harvest().set_aside == 1
    assert aggregator.titles() == {"a": "Good"}
    upstream.put("a", "Mended")
    harvest()
    assert aggregator.titles() == {"a": "Mended"}
    with store.reading() as transaction:
        assert transaction.set_aside.count(1) == 0


@pytest.mark.parametrize(
    ("declared", "actual", "title"),
    [
        ("windows-1251", "cp1251", RUSSIAN),
        ("KOI8-R", "koi8-r", RUSSIAN),
        ("UTF-16", "utf-16", RUSSIAN),
        ("UTF-8", "utf-8-sig", RUSSIAN),
        ("UTF-8", "cp1251", RUSSIAN),
        ("UTF-8", "cp1251", RUSSIAN.upper()),
        ("UTF-8", "koi8-r", RUSSIAN),
        ("windows-1251", "koi8-r", RUSSIAN),
        ("ISO-8859-1", "cp1251", RUSSIAN),
        ("windows-1251", "utf-8", RUSSIAN),
        ("UTF-16", "utf-8", RUSSIAN),
        ("no-such-encoding", "utf-8", RUSSIAN),
        ("UTF-8", "latin-1", "Équations différentielles"),
        ("ISO-8859-1", "utf-8", "Équations différentielles"),
        ("ISO-8859-2", "iso-8859-2", "Časopis pro pěstování"),
    ],
    ids=ascii,
)
def test_legacy_or_misdeclared_encoding_is_read(
    upstream, harvest, aggregator, declared, actual, title
):
    upstream.put("a", title)
    upstream.put("b", f"{title} & II")
    upstream.fail(
        verb("ListRecords"),
        lambda reply: Reply(reply.body.decode().replace("UTF-8", declared).encode(actual)),
    )
    assert harvest().complete
    assert aggregator.titles() == {"a": title, "b": f"{title} & II"}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda body: b"\n\n" + body,
        lambda body: b"<br />\n<b>Warning</b>: undefined index in <b>oai.php</b><br />" + body,
        lambda body: body + b"<script>track()</script>\0\0",
        lambda body: body.replace(b"&amp;e", b"&e"),
    ],
    ids=["blank lines", "a warning before", "a script after", "a bare & in the token"],
)
def test_fault_outside_the_records_costs_nothing(upstream, harvest, aggregator, spoil):
    titles = upstream.fill(5)
    upstream.fail(lambda request: True, lambda reply: Reply(spoil(reply.body)))
    assert harvest().complete
    assert aggregator.titles() == titles


def with_doctype(upstream, doctype):
    upstream.fail(
        verb("ListRecords"), lambda reply: Reply(reply.body.replace(b"?>", f"?>{doctype}".encode()))
    )


def test_external_entity_and_dtd_are_never_loaded(upstream, between_neighbours, folder):
    (folder / "private.txt").write_text("private words")
    entities = (
        f'<!ENTITY file SYSTEM "{(folder / "private.txt").as_uri()}">'
        f'<!ENTITY web SYSTEM "{upstream.url}/entity?verb=Identify">'
    )
    with_doctype(
        upstream, f'<!DOCTYPE OAI-PMH SYSTEM "{upstream.url}/dtd?verb=Identify" [{entities}]>'
    )
    _, title = between_neighbours("A &file; and &web;")
    assert title == "A &file; and &web;"
    assert {request.path for request in upstream.requests} == {"/oai"}


def test_entities_do_not_expand_without_bound(upstream, between_neighbours):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    with_doctype(upstream, f'<!DOCTYPE OAI-PMH [<!ENTITY e0 "ha">{entities}]>')
    run, title = between_neighbours("&e10;")
    assert (title, run.set_aside) == (None, 1)


def test_record_that_came_unreadable_is_asked_for_once_more(upstream, harvest, aggregator):
    titles = upstream.fill(1)
    upstream.put("bad", oai_dc="")
    upstream.fail(
        verb("ListRecords"), lambda r: Reply(r.body.replace(b"</dc:title>", b"")), times=1
    )
    upstream.clock += 7 * 86400
    assert harvest().set_aside == 2
    assert [harvest().new for _ in range(2)] == [1, 0]
    assert aggregator.titles() == titles
    assert len(upstream.asked("GetRecord")) == 2
