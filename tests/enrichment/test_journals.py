import pytest

from catalog.errors import SettingsError
from enrichment.steps.works import journals

BUNDLED = journals.load()


def loaded(tmp_path, text):
    path = tmp_path / "journals.toml"
    path.write_text(text, "utf-8")
    return journals.load(path)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Известия высших учебных заведений. Математика", "izvestiya-vuzov"),
        ("Izvestija vysših učebnyh zavedenij. Matematika", "izvestiya-vuzov"),
        ("IZV. VUZOV. MATEM.", "izvestiya-vuzov"),
        ("Soviet Mathematics", "russian-mathematics"),
        ("Russian Math. (Iz. VUZ)", "russian-mathematics"),
        ("Математическій сборникъ", "mat-sbornik"),
        ("Mat. Sb. (N.S.)", "mat-sbornik"),
        ("Извѣстія Физико-математическаго общества", "izvestiya-kazan"),
    ],
)
def test_journal_is_found_under_any_of_its_names(name, key):
    assert BUNDLED.find([name]).key == key


@pytest.mark.parametrize("name", ["Math. Z.", "Discrete Mathematics", "J. Differential Equations"])
def test_similar_name_is_not_taken_for_a_listed_one(name):
    assert BUNDLED.find([name]) is None


def test_every_bundled_name_and_issn_leads_to_its_own_journal():
    keys = {journal.key for journal in BUNDLED.journals}
    for journal in BUNDLED.journals:
        assert all(BUNDLED.find([name]) is journal for name in journal.names)
        assert all(BUNDLED.find([], [issn]) is journal for issn in journal.issns)
        assert keys.issuperset(journal.translates)


def test_name_chooses_between_the_issns_of_a_journal_and_its_translation():
    both = ["0021-3446", "1066-369X"]
    assert BUNDLED.find(["Russian Mathematics"], both).translates == ("izvestiya-vuzov",)
    assert BUNDLED.find(["Изв. вузов. Матем."], both).is_translated


def test_librarians_file_adds_and_replaces_journals(tmp_path):
    table = loaded(
        tmp_path,
        """
        [kvant]
        names = "Квантик"
        [quantum]
        names = ["Quantum", "Math. Notes"]
        issns = ["ISSN 10488820"]
        translates = "kvant"
        """,
    )
    assert table.find(["Квант"]) is None
    assert table.find(["Kvantik"]).is_translated
    assert table.find([], ["1048-8820"]).key == table.find(["Math. Notes"]).key == "quantum"
    assert table.find(["УМН"]).key == "uspekhi"


def test_name_of_two_journals_denotes_neither(tmp_path):
    table = loaded(tmp_path, '[a]\nnames = ["Труды", "Труды А"]\n[b]\nnames = ["Труды"]')
    assert table.find(["Труды"]) is None


def test_digest_changes_with_the_content_alone(tmp_path):
    assert loaded(tmp_path, "# Nothing yet.").digest == BUNDLED.digest
    assert loaded(tmp_path, '[a]\nnames = ["Труды"]').digest != BUNDLED.digest


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a", "not valid TOML"),
        ('names = ["A"]', "a key of its own"),
        ('[a]\nissns = ["0368-8666"]', r"\[a\]: it has no name"),
        ('[a]\nnames = ["A"]\nissn = "0368-8666"', 'Did you mean "issns"'),
        ("[a]\nnames = [1]", "list of texts"),
        ('[a]\nnames = "A"\nissns = "0368-8667"', "check digit"),
        ('[a]\nnames = "A"\ntranslates = "b"', "not the key of an entry"),
        ('[a]\nnames = "A"\ntranslates = "a"', "a translation itself"),
        ('[a]\nnames="A"\nissns="0368-8666"\n[b]\nnames="B"\nissns="0368-8666"', "same ISSN"),
    ],
)
def test_mistake_in_the_file_is_named(tmp_path, text, message):
    with pytest.raises(SettingsError, match=f"journals.toml.*{message}"):
        loaded(tmp_path, text)


def test_missing_file_is_named(tmp_path):
    with pytest.raises(SettingsError, match=r"absent\.toml cannot be read"):
        journals.load(tmp_path / "absent.toml")
