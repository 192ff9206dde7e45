"""The readers' pages follow each harvest."""


def total(reader, **arguments):
    return reader.get("/api/search", **arguments).json["total"]


def test_pages_follow_a_record_from_none_through_a_change_to_its_deletion(
    reader, upstream, harvest
):
    assert "no published records yet" in reader.text("/")
    assert "Nothing was found" in reader.text("/search")
    upstream.put("a", "Triangles")
    harvest()
    assert total(reader, q="triangle") == 1
    upstream.put("a", "Squares")
    harvest()
    assert (total(reader, q="triangle"), total(reader, q="square")) == (0, 1)
    upstream.delete("a")
    harvest()
    assert (total(reader), reader.get("/api/").json["total"]) == (0, 0)
    for path in ("/records/up/a", "/api/records/up/a", "/download/jats/up/a"):
        assert reader.get(path).status_code == 410
    assert "up/a" not in reader.get("/sitemap-1.xml").text


def test_a_withdrawn_source_leaves_no_trace_of_its_records(reader, upstream, harvest, open_library):
    upstream.fill(2)
    harvest()
    upstream.delete("r00")
    harvest()
    assert total(reader) == 1
    open_library(f'[sources.up]\nurl = "{upstream.url}"\npublish = false').wsgi_app()
    assert total(reader) == 0
    assert {reader.get(f"/records/up/{name}").status_code for name in ("r00", "r01")} == {404}
