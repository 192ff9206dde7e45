import codecs
import gzip
import json
import zipfile
from contextlib import closing, suppress

import pytest

from catalog.errors import UnreadableError
from enrichment.authorities.ror import dump
from enrichment.authorities.ror.dump import read_dump
from enrichment.authorities.ror.organisation import Address, NameKind, OrganisationName
from tests.support.ror import KAZAN, MEMBER, as_json, name, record, ror_id, write_dump, write_zip

DUMP = as_json(record(ror_id(number), f"Institute {number}") for number in range(300))
SCHEMA_1 = as_json([{"id": f"https://ror.org/{KAZAN}", "name": "Kazan Federal University"}] * 400)
CSV = b"id,admin.created.date,names.types.ror_display\n"


@pytest.fixture
def read(tmp_path):
    def read(data, skipped=None):
        """Bytes, or the members of a zip, under a name that tells nothing."""
        path = tmp_path / "dump"
        if isinstance(data, dict):
            write_zip(path, data)
        else:
            path.write_bytes(data)
        return list(read_dump(path, skipped))

    return read


@pytest.fixture
def one(read):
    return lambda *arguments, **fields: read(as_json([record(*arguments, **fields)]))[0]


@pytest.mark.parametrize(
    "data",
    [
        DUMP,
        codecs.BOM_UTF8 + b"\r\n" + DUMP,
        gzip.compress(codecs.BOM_UTF8 + DUMP),
        {"data.csv": CSV, MEMBER: DUMP},
        {"v1.50-ror-data.json": SCHEMA_1 + b" " * len(DUMP), "v1.50-ror-data_schema_v2.json": DUMP},
        {"__MACOSX/._a_schema_v2.json": b"\0\5", "release/data.JSON": DUMP},
    ],
    ids=["plain", "marked", "gzip", "zip", "both schemas", "repacked"],
)
def test_dump_is_told_by_its_bytes(read, data):
    assert [each.id for each in read(data)] == [ror_id(number) for number in range(300)]


def test_record_keeps_its_place_links_and_relatives(one):
    kinds = ("parent", "child", "related", "successor", "predecessor")
    found = one(
        website="https://kpfu.ru",
        status="inactive",
        relationships=[(kind, ror_id(number)) for number, kind in enumerate(kinds)],
    )
    assert (found.id, found.origin, found.status) == (KAZAN, "ror", "inactive")
    assert (found.website, found.types) == ("https://kpfu.ru", ("education",))
    assert found.addresses == (Address("en", city="Kazan’", country="Russia", country_code="RU"),)
    relatives = [found.parents, found.children, found.related, found.successors]
    assert relatives == [(ror_id(number),) for number in range(4)]


def test_names_come_as_display_name_labels_aliases_and_acronyms(one):
    found = one(labels={"ru": "Казанский университет"}, aliases=["Kazan U"], acronyms=["KFU"])
    assert found.names == (
        OrganisationName("Kazan Federal University", NameKind.RECOMMENDED, "en"),
        OrganisationName("Казанский университет", NameKind.OTHER, "ru"),
        OrganisationName("Kazan U", NameKind.OTHER),
        OrganisationName("KFU", NameKind.SHORT),
    )


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("Каза\u0300нскии\u0306 университе\u0301т", "Казанский университет"),
        ("Ecole Europe\u0301enne", "Ecole Européenne"),
        ("Ѓорче Петров", "Ѓорче Петров"),
        (" Kazan\x00\tUniversity\n", "Kazan University"),
    ],
)
def test_stress_marks_and_control_characters_go_but_spelling_stays(one, given, kept):
    assert one(display=given).names[0].text == kept


@pytest.mark.parametrize(
    ("items", "preferred", "taken"),
    [
        (["Q1", "Q2"], "Q2", "Q2"),
        (["Q1"], None, "Q1"),
        (["Q1", "Q1", "junk"], "", "Q1"),
        (["Q1", "Q2"], None, ""),
        (None, None, ""),
    ],
)
def test_wikidata_item_is_taken_only_when_there_is_no_doubt(one, items, preferred, taken):
    entry = {"type": "wikidata", "all": items, "preferred": preferred}
    assert one(external_ids=[entry]).wikidata == taken


@pytest.mark.parametrize("nothing", [None, [None], [{}], [{"geonames_details": {"name": None}}]])
def test_nulls_are_tolerated(one, nothing):
    lists = dict.fromkeys(("locations", "external_ids", "links"), nothing)
    found = one(names=[None, name(None), {"value": "KFU"}], status=None, types=None, **lists)
    assert (found.names, found.addresses) == ((OrganisationName("KFU"),), ())
    assert found.status == "active"


def test_unusable_record_is_reported_and_harms_no_other(read):
    entries = [None, record("05256ym38"), record(), [[]], record(names=[]), record(names="KFU")]
    told = {}
    assert len(read(as_json([*entries, record(ror_id(1))]), told.__setitem__)) == 2
    assert list(told) == [1, 2, 4, 5, 6]
    assert told[2] == "it has no valid ROR id"
    assert told[5] == f"{KAZAN} has no name"
    assert "$.names" in told[6]


def test_unusable_record_is_an_error_if_nobody_is_told(read):
    with pytest.raises(UnreadableError, match=r"entry 2 .* has no name"):
        read(as_json([record(), record(names=[])]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"[]", "the array is empty"),
        (b"[1, 2]", "holds no ROR record"),
        (b"[" + b"0," * 2000, "1,000 entries in a row"),
        (b'{"items": []}', "one object"),
        (b"<!DOCTYPE html>", "web page"),
        (b"%PDF-1.4", "not a zip, a gzip or a JSON array"),
        (CSV, "CSV"),
        ({"data.csv": CSV}, "holds no JSON"),
        (SCHEMA_1, "schema 1"),
        ({"v1.20-ror-data.json": SCHEMA_1}, "schema 1"),
        (DUMP[:-1], "JSON is cut off"),
        (DUMP + DUMP, "JSON is cut off or damaged"),
        (DUMP.replace(b"Institute 7", b"\xff"), "JSON is cut off or damaged"),
        (gzip.compress(DUMP)[:-4], "archive is cut off"),
        (gzip.compress(DUMP)[:-8] + bytes(8), "archive is cut off or damaged"),
        (b"[NaN]", "JSON is cut off or damaged"),
        (b"[{]" + b" " * 5_000_000, "JSON is cut off or damaged"),
        (b"[" * 30 + b"]" * 30, "nested more than 20"),
        (b"[" * 100_000, "nested more than 20"),
        (gzip.compress(b'["' + b"a" * 5_000_000), "record is longer than 4,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_whole_dump_is_refused_with_the_cause(read, data, cause):
    with pytest.raises(UnreadableError, match=f"dump: .*{cause}"):
        read(data, lambda position, reason: None)


def test_zip_damaged_at_any_byte_is_refused_or_read_rightly(read, tmp_path):
    whole = write_dump(tmp_path / "whole.zip", [record()]).read_bytes()
    expected = read(whole)
    for place, byte in enumerate(whole):
        with pytest.raises(UnreadableError):
            read(whole[:place])
        with suppress(UnreadableError):
            assert read(whole[:place] + bytes([byte ^ 0xFF]) + whole[place + 1 :]) == expected


@pytest.mark.parametrize("data", [gzip.compress(DUMP), {MEMBER: DUMP}], ids=["gzip", "zip"])
def test_archive_that_unpacks_past_the_limit_is_refused(read, monkeypatch, data):
    monkeypatch.setattr(dump, "LARGEST_DUMP", 10_000)
    with pytest.raises(UnreadableError, match="more than 10,000 bytes"):
        read(data)


def test_zip_whose_unpacking_has_no_bound_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "dump.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr(MEMBER, DUMP)
    with pytest.raises(UnreadableError, match="other than Deflate"):
        list(read_dump(tmp_path / "dump.zip"))


@pytest.mark.parametrize("size", [1, 2, 7, 50])
def test_dump_reads_the_same_wherever_its_chunks_end(read, monkeypatch, size):
    entries = [record(display="Казанский 𝔸"), -12.5e-30, None, record(ror_id(1))]
    data = json.dumps(entries, indent=1).encode()[:-1] + b"," + as_json(entries)[1:]
    told, told_again = {}, {}
    whole = read(data, told.__setitem__)
    monkeypatch.setattr(dump, "_CHUNK", size)
    assert (read(data, told_again.__setitem__), told_again) == (whole, told)
    assert len(whole) == len(told) == 4


def test_half_of_a_surrogate_pair_harms_no_record(read):
    entries = [record(display="Kazan\ud800 University"), record(ror_id(1)) | {"\ud800": 1}]
    found = read(json.dumps(entries).encode(), lambda position, reason: None)
    assert found[0].names[0].text == "Kazan University"


def test_first_record_comes_before_the_rest_is_read(tmp_path):
    (tmp_path / "dump").write_bytes(DUMP[:-50])
    with closing(read_dump(tmp_path / "dump")) as organisations:
        assert next(organisations).id == ror_id(0)


def test_missing_file_is_named(tmp_path):
    with pytest.raises(UnreadableError, match=r"absent\.zip cannot be read: No such file"):
        list(read_dump(tmp_path / "absent.zip"))
