"""The backup file: a mark and a version, blocks, a length of zero, and the SHA-256 of all before it.

A block is its length and a zlib-compressed `BackupBlock`. Only one is in memory at a time.
"""

import hashlib
import os
import struct
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from google.protobuf.message import DecodeError

from bakter.errors import BadFile, UserError, refuse_later_format
from bakter.runtime.data_folder import sync_folder
from bakter.v1.backup_pb2 import BackupBlock

FORMAT_VERSION = 1
LARGEST_BLOCK = 64 << 20
_MARK = b"Bakter backup\n"
_NUMBER = struct.Struct(">I")
_START = len(_MARK) + _NUMBER.size
_DIGEST = hashlib.sha256().digest_size
_CHUNK = 1 << 20
_TOO_LARGE = f"a block is larger than {LARGEST_BLOCK >> 20} MiB"


def check_destination(path: Path, replace: bool) -> None:
    if not os.path.lexists(path):
        return
    if not _is_backup(path):
        raise BadFile(path, None, "exists, and is not a backup; give the name of a new file")
    if not replace:
        raise BadFile(path, None, "is an earlier backup; give another name, or --replace")


def write(path: Path, blocks: Iterable[BackupBlock]) -> None:
    """The file gets its name only when it is whole and on the disk."""
    with _naming(path):
        descriptor, draft = tempfile.mkstemp(".part", ".backup-", path.parent)
    try:
        digest = hashlib.sha256()
        for piece in _pieces(blocks, digest.digest):
            digest.update(piece)
            with _naming(path):
                while piece:
                    piece = piece[os.write(descriptor, piece) :]
        with _naming(path):
            os.fsync(descriptor)
            Path(draft).replace(path)
            sync_folder(path.parent)
    finally:
        os.close(descriptor)
        Path(draft).unlink(missing_ok=True)


class BackupFile:
    def __init__(self, path: Path, stream: BinaryIO) -> None:
        self.path, self._stream = path, stream
        start = stream.read(_START)
        if len(start) < _START or not start.startswith(_MARK):
            raise BadFile(path, None, "is not a backup that `bakter backup` has made")
        refuse_later_format("the backup", _NUMBER.unpack_from(start, len(_MARK))[0], FORMAT_VERSION, path)
        self._check_digest()

    def blocks(self) -> Iterator[BackupBlock]:
        self._stream.seek(_START)
        try:
            while length := _NUMBER.unpack(self._stream.read(_NUMBER.size))[0]:
                yield BackupBlock.FromString(self._unpacked(length))
        except (struct.error, zlib.error, DecodeError):
            raise BadFile(self.path, None, "the backup is damaged: a block cannot be read") from None

    def _unpacked(self, length: int) -> bytes:
        unpacker = zlib.decompressobj()
        block = unpacker.decompress(self._stream.read(min(length, 2 * LARGEST_BLOCK)), LARGEST_BLOCK + 1)
        if len(block) > LARGEST_BLOCK:
            raise BadFile(self.path, None, f"the backup is damaged: {_TOO_LARGE}")
        if not unpacker.eof:
            raise zlib.error
        return block

    def _check_digest(self) -> None:
        digest, left = hashlib.sha256(), self._stream.seek(0, os.SEEK_END) - _DIGEST
        self._stream.seek(0)
        while left > 0 and (chunk := self._stream.read(min(left, _CHUNK))):
            digest.update(chunk)
            left -= len(chunk)
        if self._stream.read() != digest.digest():
            raise BadFile(self.path, None, "the backup is damaged or cut short: its checksum does not match")


@contextmanager
def opened(path: Path) -> Iterator[BackupFile]:
    """It stays open, so what is restored is what was checked, even if a newer backup takes its name."""
    if path.exists() and not path.is_file():
        raise BadFile(path, None, "is not a plain file, which a restore needs so as to check it first")
    with path.open("rb") as stream:
        yield BackupFile(path, stream)


def _pieces(blocks: Iterable[BackupBlock], digest_so_far: Callable[[], bytes]) -> Iterator[bytes]:
    yield _MARK + _NUMBER.pack(FORMAT_VERSION)
    for block in blocks:
        if len(plain := block.SerializeToString()) > LARGEST_BLOCK:
            raise UserError(f"no backup is made, as it could not be restored: {_TOO_LARGE}")
        packed = zlib.compress(plain)
        yield _NUMBER.pack(len(packed)) + packed
    yield _NUMBER.pack(0)
    yield digest_so_far()


def _is_backup(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(len(_MARK)) == _MARK


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadFile(path, None, f"cannot be written: {error.strerror}") from None
