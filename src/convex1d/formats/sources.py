"""Opens a path, and says from its first bytes what it holds. The name of a file decides nothing.

A file is not loaded or unpacked until a reader asks, because large grids stream and HDF5 is read in
place. What comes through a pipe is loaded at once.
"""

import io
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, TYPE_CHECKING, cast

import numpy as np

from convex1d.errors import InputError
from convex1d.formats.array_budget import ArrayBudget
from convex1d.formats.decoding import decode
from convex1d.formats.example_files import located
from convex1d.notation.pieces import check_bytes
from convex1d.support import checks
from convex1d.support.allowance import allowance_for, spend
from convex1d.support.files import FilePath

if TYPE_CHECKING:
    from zipfile import ZipFile

STANDARD_INPUT = "-"

_BLOCK = 2**22
_FIRST_BYTES = 32
_UNPACKED_BYTE = 2  # its price, for the bytes and what is made of them
_GZIP = b"\x1f\x8b"
# We pack at level 6, with no name and no time, and our texts begin with a brace, a $ or a heading.
_OUR_GZIP = _GZIP + b"\x08" + bytes(6)
_OUR_TEXT = re.compile(rb"[{$A-Za-z_\xc2-\xf4]")
_BZIP2_OR_XZ = re.compile(rb"BZh[1-9]1AY&SY|\xfd7zXZ\0")
_MATRIX_MARKET = re.compile(rb"(?:\xef\xbb\xbf)?\s*%%?MatrixMarket\b", re.I)
_OTHER_WORKBOOKS = {"xl/workbook.bin", "META-INF/manifest.xml"}
# What save() writes, and then saveRDS() in binary and in ASCII, with the versions of format and R.
_R_DATA = re.compile(rb"RD[ABX][23]\r?\n[ABX]\r?\n|X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}")
_R_SUFFIXES = (".rda", ".rdata", ".rds")


class FileKind(Enum):
    TEXT = auto()
    SHEET = auto()
    NPY = auto()
    NPZ = auto()
    MATRIX_MARKET = auto()
    MAT_4 = auto()
    MAT_5 = auto()  # up to version 7
    MAT_73 = auto()  # which is HDF5 within
    HDF5 = auto()
    PICKLE = auto()
    OLD_EXCEL = auto()


_OPENINGS = {
    FileKind.NPY: (b"\x93NUMPY",),
    FileKind.NPZ: (b"PK\x03\x04",),
    FileKind.MAT_5: (b"MATLAB 5.0",),
    FileKind.MAT_73: (b"MATLAB 7.3",),
    FileKind.HDF5: (b"\x89HDF",),
    FileKind.PICKLE: (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
    FileKind.OLD_EXCEL: (b"\xd0\xcf\x11\xe0",),
}


class Source:
    """The contents of a plain file, or bytes that are already in memory."""

    def __init__(self, contents: Path | bytes, suffix: str = "") -> None:
        self._contents, self.suffix, self._is_packed = contents, suffix, False
        with reading_a_file():
            size = contents.stat().st_size if isinstance(contents, Path) else len(contents)
        self.stored_bytes = size
        """The size before unpacking."""
        self._is_our_own = False

    @classmethod
    def at(cls, path: FilePath) -> "Source":
        """A file, a pipe, an example, or standard input for "-"."""
        path = located(path)
        contents: Path | bytes
        with reading_a_file():
            if path == STANDARD_INPUT:
                contents = _read_all(sys.stdin.buffer)
            elif not (contents := Path(path)).is_file():
                with contents.open("rb") as stream:
                    contents = _read_all(stream)
        source = cls(contents, suffix_of(path))
        if (header := source._first_bytes).startswith(_GZIP):
            source = cls(source.data, source.suffix)
            source._is_packed = True
            source._is_our_own = header.startswith(_OUR_GZIP) and bool(
                _OUR_TEXT.match(source._first_bytes)
            )
        return source

    def allowance(self) -> AbstractContextManager[None]:
        """What every reader runs within. A file that we wrote must open, however well it packed."""
        return allowance_for(self.stored_bytes, endless=self._is_our_own)

    @property
    def file(self) -> Path | None:
        """The plain file, as long as it has not been loaded."""
        return self._contents if isinstance(self._contents, Path) else None

    @cached_property
    def kind(self) -> FileKind:
        """A file that is known, and that none of the readers takes, is refused here."""
        first = self._first_bytes
        _refuse_foreign(first, self.suffix)
        kind = next((kind for kind, ways in _OPENINGS.items() if first.startswith(ways)), None)
        if kind is FileKind.NPZ:  # a workbook is a zip archive too
            with reading_with_a_library():
                members = set(open_zip(self.data).namelist())
            if members & _OTHER_WORKBOOKS:
                raise InputError(".ods and .xlsb workbooks are not read; save as .xlsx or CSV")
            return FileKind.SHEET if "xl/workbook.xml" in members else kind
        if kind is None and self.suffix == ".mat" and b"\0" in first[:4]:
            return FileKind.MAT_4  # the one format here that has no mark of its own
        if _MATRIX_MARKET.match(first):
            return FileKind.MATRIX_MARKET
        return kind or FileKind.TEXT

    @property
    def data(self) -> bytes:
        if isinstance(self._contents, Path):
            check_bytes(self.stored_bytes)
            with reading_a_file():
                self._contents = self._contents.read_bytes()
        if self._is_packed:
            with self.allowance(), self.opened() as stream:
                size = _unpacked_size(stream)
                if any(map(self._first_bytes.startswith, _OPENINGS.values())):
                    ArrayBudget().unpack(size, self.stored_bytes)
                stream.seek(0)
                self._contents, self._is_packed = stream.read(size), False
        return self._contents

    def take_text(self, charset: str | None = None) -> str:
        """The bytes are given up, so that a large file is not held twice."""
        with self.allowance():
            data, self._contents = self.data, b""
            return decode(data, charset)

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """The contents as a stream, which unpacks them as they are read."""
        contents = self._contents
        with (
            reading_a_file(),
            contents.open("rb") if isinstance(contents, Path) else io.BytesIO(contents) as stream,
            _unpacking(stream) if self._is_packed else nullcontext(stream) as unpacked,
        ):
            yield unpacked

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """For libraries that read in place. What came packed or through a pipe is copied."""
        if self.file is not None:
            yield self.file
            return
        with TemporaryDirectory() as folder:
            (copy := Path(folder, "contents")).write_bytes(self.data)
            yield copy

    @cached_property
    def _first_bytes(self) -> bytes:
        with self.opened() as stream:
            return stream.read(_FIRST_BYTES)


def _refuse_foreign(first: bytes, suffix: str) -> None:
    # R packs its files with gzip, unless it is told to use bzip2 or xz.
    packed = _BZIP2_OR_XZ.match(first)
    if _R_DATA.match(first) or (packed and suffix in _R_SUFFIXES):
        raise InputError(
            "R's data files (.rda, .RData, .rds) are not read; save the table in R with write.csv"
        )
    if packed:
        raise InputError("files packed with bzip2 or xz are not read; unpack it, or use gzip")


def read_text(path: FilePath) -> str:
    return Source.at(path).take_text()


def suffix_of(path: FilePath) -> str:
    """The suffix in lower case, looking through a final .gz."""
    return Path(str(path).lower().removesuffix(".gz")).suffix


def open_zip(data: bytes) -> "ZipFile":
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(data))
    check_bytes(sum(member.file_size for member in archive.infolist()))
    return archive


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before every InputError of the block. Readers leave it to this."""
    name = "standard input" if checks.path(path) == STANDARD_INPUT else path
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


@contextmanager
def reading_a_file() -> Iterator[None]:
    """Put what the system refuses into plain words."""
    try:
        yield
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None


@contextmanager
def reading_with_a_library() -> Iterator[None]:
    """On a damaged file these libraries raise almost any exception.

    Their warnings pass, because a filter against them would act on every thread of the process.
    """
    try:
        with np.errstate(all="ignore"):
            yield
    except (InputError, MemoryError, Warning):
        raise
    except Exception as error:
        raise InputError(f"the file is damaged or cut short ({str(error)[:200]})") from None


def _read_all(stream: IO[bytes]) -> bytes:
    gathered = io.BytesIO()
    while block := stream.read(_BLOCK):
        check_bytes(gathered.tell() + len(block))
        gathered.write(block)
    return gathered.getvalue()


@contextmanager
def _unpacking(packed: IO[bytes]) -> Iterator[IO[bytes]]:
    import gzip

    try:
        with gzip.open(packed) as stream:
            yield cast(IO[bytes], stream)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut short ({error})") from None


def _unpacked_size(stream: IO[bytes]) -> int:
    """Measuring first refuses an oversized file without holding any of it."""
    while block := stream.read(_BLOCK):
        check_bytes(stream.tell())
        spend(_UNPACKED_BYTE * len(block))
    return stream.tell()
