"""The rule alone: these addresses are never connected to."""

import pytest

from catalog.redirects import objection

pytestmark = pytest.mark.one_engine

HOSTS = {
    "source.example": ["93.184.216.34"],
    "mirror.example": ["93.184.216.35"],
    "intranet.example": ["10.0.0.7"],
    "both.example": ["93.184.216.36", "192.168.0.1"],
    "mapped.example": ["::ffff:10.0.0.7"],
    "link-local.example": ["fe80::1%eth0"],
    "loopback.example": ["127.0.0.1"],
}


def verdict(start, target):
    return objection(start, start, target, lambda host: HOSTS.get(host, []))


@pytest.mark.parametrize(
    ("start", "target"),
    [
        ("http://source.example/oai", "https://source.example/oai"),
        ("https://source.example/oai", "https://mirror.example/oai"),
        ("http://intranet.example/oai", "http://loopback.example/oai"),
    ],
)
def test_ordinary_move_is_followed(start, target):
    assert verdict(start, target) == ""


@pytest.mark.parametrize(
    ("target", "reason"),
    [
        ("http://source.example/oai", "scheme"),
        ("file:///tmp/a", "scheme"),
        ("ftp://source.example/", "scheme"),
        ("https://intranet.example/", "private"),
        ("https://both.example/", "private"),
        ("https://mapped.example/", "private"),
        ("https://link-local.example/", "private"),
        ("https://source.example@loopback.example/", "private"),
        ("https://loopback.example\\@source.example/", "private"),
        ("https://nowhere.example/", "unknown"),
    ],
)
def test_public_source_cannot_send_us_elsewhere(target, reason):
    assert reason in verdict("https://source.example/oai", target)
