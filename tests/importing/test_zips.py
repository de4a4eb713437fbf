"""Every place that opens a ZIP, with archives that zipfile alone would trust."""

import struct
import tracemalloc
from contextlib import contextmanager
from zipfile import ZIP_BZIP2, ZIP_LZMA

import pytest

from egtei_site.errors import RefusedError
from egtei_site.operations import backups
from questionnaires.importing import archives, files
from questionnaires.importing.limits import MEGABYTE, UnreadableFileError
from questionnaires.importing.spreadsheets import workbook_reader
from tests.support.answers import DATA
from tests.support.workbooks import parts_of, zipped

WORKBOOK = parts_of((DATA / "format-2" / "workbook.xlsx").read_bytes())
BACKUP = parts_of((DATA / "format-2" / "backup.zip").read_bytes())
ODS = {"mimetype": "opendocument.spreadsheet", "content.xml": "<a/>"}
other_methods = pytest.mark.parametrize("method", [ZIP_BZIP2, ZIP_LZMA])


@contextmanager
def within(megabytes):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < megabytes * MEGABYTE
    finally:
        tracemalloc.stop()


def claiming(size, content):
    """The archive says that its last member has this size."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


def listed(times, content):
    """An archive of one member that lists it so many times, and admits to one."""
    start, end = content.rindex(b"PK\x01\x02"), content.rindex(b"PK\x05\x06")
    entries = content[start:end] * times
    ending = content[end : end + 12] + struct.pack("<I", len(entries)) + content[end + 16 :]
    return content[:start] + entries + ending


def unpacked(*contents):
    return [content for _name, content in archives.unpack(("a.zip", c) for c in contents)]


@other_methods
def test_a_file_packed_by_another_method_is_named_even_if_it_is_damaged(method):
    content = zipped({"a.csv": bytes(range(256))}, method)
    for reason in unpacked(content, content[:45] + bytes(20) + content[65:]):
        assert "Pack it again as an ordinary ZIP" in reason


@other_methods
@pytest.mark.parametrize("parts", [WORKBOOK, ODS], ids=["xlsx", "ods"])
@pytest.mark.parametrize("read", [files.read, workbook_reader.first_sheet])
def test_a_workbook_packed_by_another_method_is_refused(read, parts, method):
    with pytest.raises(UnreadableFileError, match="such as bzip2 or LZMA"):
        read(zipped(parts, method))


def test_a_part_that_is_larger_than_it_says_is_not_unpacked():
    content = claiming(100, zipped(ODS | {"settings.xml": bytes(50 * MEGABYTE)}))
    with within(10), pytest.raises(UnreadableFileError, match="damaged"):
        files.read(content)


def test_a_long_list_of_members_is_refused_unread():
    content = listed(200_000, zipped({".a": ""}))
    with within(5), pytest.raises(UnreadableFileError, match=r"20\s000 files and folders"):
        unpacked(content)


def test_litter_counts_over_all_archives():
    content = zipped({f".{number}": "" for number in range(10_000)})
    assert unpacked(content, content) == []
    with pytest.raises(UnreadableFileError, match=r"20\s000 files and folders"):
        unpacked(content, content, zipped({"a": ""}))


def test_members_that_share_their_bytes_are_no_archive():
    content = listed(50, zipped({"a.csv": bytes(range(256))}))
    assert unpacked(content) == [content]


def test_damaged_files_count_towards_the_unpacked_size():
    content = claiming(5 * MEGABYTE, zipped({"a.csv": bytes(6 * MEGABYTE)}))
    with pytest.raises(UnreadableFileError, match="larger than 200 MB"):
        unpacked(*[content] * 41)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: zipped(BACKUP, ZIP_BZIP2), "such as bzip2 or LZMA"),
        (lambda: listed(1001, zipped({"a": ""})), "more than 1000 files"),
        (lambda: zipped({"manifest.json": "[" * 100_000}), "not a whole EGTEI backup"),
    ],
    ids=["method", "members", "nesting"],
)
def test_restore_refuses_an_odd_archive(tmp_path, monkeypatch, make, message):
    monkeypatch.setattr(backups.installation, "holds_data", lambda: False)
    (tmp_path / "odd.zip").write_bytes(make())
    with pytest.raises(RefusedError, match=message):
        backups.restore(tmp_path / "odd.zip")
