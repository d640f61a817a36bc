"""Damaged, oversized and deeply nested files, and the limits on time and work."""

import pytest
from flint import ctx, fmpq

from symtppf import verify
from symtppf.verify import check, check_file, reading
from symtppf.verify.reading import MAX_LENGTH, Field, NoCertificateError, afford, parse, rational
from tests.checker.tools import STORED, refused

SIZE = "it is past the limit of 16777216 bytes and digits"
DEPTH = "it is nested past the limit of 12 levels"
INVALID = "it is not valid JSON in UTF-8: "


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" " * (2**24 + 1), SIZE),
        (b'["' + b"1e999999 1e-999999 " * 9 + b'"]', SIZE),
        (b"[" * 13 + b"]" * 13, DEPTH),
        (b'{"a":' * 13, DEPTH),
        (b'["]]]",' * 13, DEPTH),
        (b"[" * 10**5, DEPTH),
        (b"[]" + b"[" * 13, DEPTH),
        (b'"\\u0041"', "it has a backslash, which no certificate needs"),
        (b'{"a": 1, "a": 1}', INVALID + "an object has the same key twice"),
        (b"", INVALID + "Expecting value: line 1 column 1 (char 0)"),
        (
            b"\xff",
            INVALID + "'utf-8' codec can't decode byte 0xff in position 0: invalid start byte",
        ),
    ],
    ids=range(11),
)
def test_a_file_is_refused_before_it_is_used(content, message):
    with pytest.raises(NoCertificateError) as caught:
        parse(content)
    assert str(caught.value) == message


def test_files_at_the_limits_are_read(monkeypatch):
    assert parse(b"[" * 12 + b'"[[[", 1' + b"]" * 12).items(1)
    assert len(parse(b"[" + b"[], {}, " * 20 + b"1]").items()) == 41
    assert parse(b'\xef\xbb\xbf{"a": 1}')["a"].value == 1
    monkeypatch.setattr(reading, "MAX_BYTES", 8)
    assert parse(b"[1e3]").value == [1000]
    assert len(Field([0] * 10000).some()) == 10000


def test_a_file_is_read_no_further_than_the_limit(monkeypatch, tmp_path):
    (tmp_path / "long.json").write_bytes(b" " * 3000)
    monkeypatch.setattr(verify, "MAX_BYTES", 2000)
    monkeypatch.setattr(verify, "check", lambda content, _: len(content))
    assert check_file(tmp_path / "long.json") == 2001


def test_numbers_are_exact():
    texts = "-0.05", "12/8", "-1/03", "1.5e+2", "25e-1", "7"
    values = fmpq(-1, 20), fmpq(3, 2), fmpq(-1, 3), 150, fmpq(5, 2), 7
    assert tuple(map(rational, texts)) == values and rational("0" * MAX_LENGTH) == 0
    assert [rational(text) for text in ("1/00", "1.", "1 ", "nan", "1/2e3", "")] == [None] * 6


def test_only_objects_have_keys():
    assert "a" in Field({"a": 1}) and "a" not in Field(["a"])
    for use in (lambda field: field["a"], lambda field: field.only("a")):
        with pytest.raises(NoCertificateError, match="must be an object"):
            use(Field(["a"]))


def test_time_and_work_are_limited():
    late = "Not established: the time allowed for the check is up."
    assert str(check_file(STORED / "roots.json", 0)) == late
    assert check((STORED / "roots.json").read_bytes()) and ctx.prec == 128
    afford(2**28)
    afford(2**15, 2**20)
    for step in ((2**28 + 1,), (2**15 + 1, 2**20)):
        with refused("a step is past the limit on work"):
            afford(*step)
