import re
from importlib.resources import files
from pathlib import Path

import pytest

from catalog.errors import SettingsError
from harvester.source import presets
from ldml import settings

SOURCE = '[sources.x]\nurl = "https://example.org/oai"\n'

pytestmark = pytest.mark.usefixtures("folder")


def load(text, encoding="utf-8"):
    Path("ldml.toml").write_bytes(text.encode(encoding))
    return settings.load()


def test_no_file_gives_the_defaults():
    assert settings.load().database_url == "sqlite:///ldml.db"


def test_environment_outranks_the_file(monkeypatch):
    monkeypatch.setenv("LDML_DATABASE_URL", "sqlite:///other.db")
    assert load('database_url = "sqlite:///file.db"').database_url == "sqlite:///other.db"


def test_file_that_was_named_must_exist(monkeypatch):
    monkeypatch.setenv("LDML_CONFIG", "absent.toml")
    with pytest.raises(SettingsError, match=r"absent\.toml: No such file"):
        settings.load()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_file_as_notepad_saves_it_reads_the_same(encoding):
    found = load('[repository]\r\nname = "Электронная библиотека"\r\n', encoding)
    assert found.repository.name == "Электронная библиотека"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('databse_url = "x"', '"databse_url". Did you mean "database_url"?'),
        ("[repository]\npage_sise = 1", '"repository.page_sise"'),
        (SOURCE + 'shedule = "x"', '"sources.x.shedule". Did you mean "schedule"?'),
        ('[repository]\npage_size = "ten"', "repository.page_size is wrong"),
        ('[repository]\nidentifier = "localhost"', "domain name"),
        ('[repository]\nadmin_email = "me@localhost"', "e-mail address"),
        ('[repository]\nbase_url = "example.org"', "base_url"),
        ("[[sources]]\nname = 'x'", "written [sources.NAME]"),
        ("[sources.x]\npreset = 'numdum'", "must be one of: numdam"),
        ("[sources.x]\npreset = 'ojs'", "sources.x.url must be given"),
        ("[sources.x]\npreset = 'mathnet'", "id of a journal"),
        ("[sources.x]\nurl = 'file:///tmp'", "not an http or https URL"),
        (SOURCE.replace(".x", ".msc"), "kept for a set"),
        (SOURCE.replace(".x", '."a/b"'), "cannot name a source"),
        (SOURCE + "pace = -1", "sources.x.pace is wrong"),
        (SOURCE + 'schedule = "daily"', "not a cron expression"),
        (SOURCE + 'schedule = "0 25 * * *"', "not a cron expression"),
        (SOURCE + 'schedule = "0 0 31 2 *"', "no day that exists"),
        ("[repository", "ldml.toml: "),
    ],
)
def test_wrong_setting_is_named(text, message):
    with pytest.raises(SettingsError, match=re.escape(message)):
        load(text)


@pytest.mark.parametrize(
    ("url", "completed"),
    [
        ("https://example.org/", "https://example.org/server/oai/request"),
        ("https://example.org/own/oai", "https://example.org/own/oai"),
    ],
)
def test_preset_completes_the_address_of_a_site(url, completed):
    assert load(f'[sources.x]\npreset = "dspace7"\nurl = "{url}"').sources["x"].url == completed


def test_template_names_no_source_until_one_is_turned_on():
    template = files("ldml").joinpath("template.toml").read_text("utf-8")
    assert load(template) == load("")
    turned_on = re.sub(r"(?m)^# (?=\[|(?!database_url)\w+ = )", "", template)
    assert len(load(turned_on).sources) == len(presets()) + 2
