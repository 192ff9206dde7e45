from lxml import etree
from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Date, Identifier, Link, LinkKind, Role, Text
from crosswalks import dim, xoai
from tests.support.shared import CORPUS, needs_shared

ROOT = etree.fromstring(f"""<metadata xmlns="{xoai.NAMESPACE}">
<element name="dc">
  <element name="title">
    <element name="cs_CZ"><field name="value">O okruzích</field></element>
    <element name="translated">
      <element name="en_US"><field name="value">On rings</field></element>
    </element>
  </element>
  <element name="date"><element name="issued">
    <element name="none"><field name="value">2019</field></element>
  </element></element>
  <element name="description"><element name="provenance">
    <element name="en"><field name="value">Submitted by person@example.org</field></element>
  </element></element>
</element>
<element name="bundles">
  <element name="bundle"><field name="name">LICENSE</field><element name="bitstreams">
    <element name="bitstream"><field name="url">https://example.org/license.txt</field></element>
  </element></element>
  <element name="bundle"><field name="name">ORIGINAL</field><element name="bitstreams">
    <element name="bitstream">
      <field name="format">application/pdf</field>
      <field name="url"> https://example.org/1.pdf </field>
    </element>
  </element></element>
</element>
<element name="others"><field name="handle">20.500.1/7</field></element>
<element name="repository"><field name="mail">admin@example.org</field></element>
</metadata>""")


def test_nesting_gives_qualifier_and_language():
    assert xoai.recognises(ROOT)
    record = xoai.read(ROOT)
    assert record.titles == (Text("O okruzích", "cs"), Text("On rings", "en", Role.TRANSLATION))
    assert record.published == Date(2019)


def test_files_and_handle_are_read_and_housekeeping_is_not():
    record = xoai.read(ROOT)
    assert record.links == (
        Link("https://example.org/1.pdf", LinkKind.FULL_TEXT, "application/pdf"),
    )
    assert (record.identifiers, record.extras) == ((Identifier("handle", "20.500.1/7"),), ())


def as_dim(root):
    """As DSpace does, which makes its dim from its xoai, value by value."""
    flat = etree.Element("dim")
    for value in root.iterfind(".//{*}field[@name='value']"):
        lang, *names = (each.get("name") for each in value.iterancestors("{*}element"))
        path = zip(("mdschema", "element", "qualifier"), reversed(names), strict=False)
        etree.SubElement(flat, "field", dict(path), lang=lang.replace("none", "")).text = value.text
    return flat


def as_xoai(flat):
    root = etree.Element("metadata")
    for field in flat:
        holder = root
        path = (*map(field.get, ("mdschema", "element", "qualifier")), field.get("lang", "none"))
        for name in filter(None, path):
            found = holder.xpath("element[@name=$name]", name=name)
            holder = found[0] if found else etree.SubElement(holder, "element", name=name)
        etree.SubElement(holder, "field", name="value").text = field.text
        for name in filter(field.get, ("authority", "confidence")):
            etree.SubElement(holder, "field", name=name).text = field.get(name)
    return root


@needs_shared
def test_real_dim_records_read_the_same_as_xoai():
    flats = etree.parse(CORPUS / "dspace/whoas-dim-records.xml").findall(".//{*}dim")
    assert len(flats) == 5
    assert [xoai.read(as_xoai(each)) for each in flats] == list(map(dim.read, flats))


@needs_shared
def test_a_real_xoai_record_gives_all_of_its_dim_and_its_files():
    page = etree.parse(CORPUS / "dspace/cuni-getrecord-xoai.xml")
    root = page.find(f".//{{{xoai.NAMESPACE}}}metadata")
    rich, plain = normalise(xoai.read(root)), normalise(dim.read(as_dim(root)))
    assert replace(rich, links=rich.links[: len(plain.links)]) == plain
    assert LinkKind.FULL_TEXT in [link.kind for link in rich.links[len(plain.links) :]]
