"""Opens any ZIP that comes from outside: many files at once, a workbook or a backup.

Python's zipfile trusts an archive. It lists any number of members, unpacks bzip2 and LZMA without
a bound, and inflates a gigabyte before it notices that a member is larger than it says.
"""

import io
import zlib
from typing import IO, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

# What zipfile raises for a damaged archive or member, or for one with a password.
FAULTS = (BadZipFile, RuntimeError, zlib.error, EOFError, OSError, ValueError, OverflowError)
# In the list of members, one takes 46 bytes and its name.
_ROOM_FOR_AN_ENTRY = 400


class TooManyMembersError(Exception):
    pass


class CompressionMethodError(Exception):
    """The member is packed by a method other than Deflate."""


class _ShortReads:
    """zipfile takes the list of members in one read, whatever number the archive states."""

    def __init__(self, file: BinaryIO, longest: int | None) -> None:
        self.file, self.longest = file, longest
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable

    def read(self, size: int = -1, /) -> bytes:
        if self.longest is not None and size > self.longest:
            raise TooManyMembersError
        return self.file.read(size)


def open_archive(file: BinaryIO, most_members: int) -> ZipFile:
    """Raises TooManyMembersError, or one of FAULTS."""
    size = file.seek(0, io.SEEK_END)
    source = _ShortReads(file, most_members * _ROOM_FOR_AN_ENTRY)
    archive = ZipFile(source)
    source.longest = None
    if len(archive.infolist()) > most_members:
        raise TooManyMembersError
    if sum(member.compress_size for member in archive.infolist()) > size:
        raise BadZipFile("Its members overlap.")
    return archive


def open_member(archive: ZipFile, member: ZipInfo | str) -> IO[bytes]:
    """Give every read from it a size. Raises CompressionMethodError, or one of FAULTS."""
    member = archive.getinfo(member) if isinstance(member, str) else member
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise CompressionMethodError
    return archive.open(member)


def read_member(archive: ZipFile, member: ZipInfo) -> bytes:
    """Never more than its `file_size`, which the caller must first hold to a limit."""
    with open_member(archive, member) as file:
        # One byte more, so that the checksum of an empty member is tested too.
        return file.read(member.file_size + 1)
