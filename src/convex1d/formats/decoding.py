"""From a file to its bytes and its text: gzip, byte-order marks, UTF-16 and code pages."""

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from convex1d.errors import InputError

Source: TypeAlias = str | os.PathLike[str]

MOST_BYTES = 2**30
STANDARD_INPUT = "-"

_BLOCK = 2**22
_MARKS = {  # UTF-32 first: its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def name_of(path: Source) -> str:
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


@contextmanager
def naming(path: Source) -> Iterator[None]:
    """Put the file's name before every InputError of the block. Readers leave it to this."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def read_text(path: Source, *, charset: str | None = None) -> str:
    return decode(read_bytes(path), charset)


def read_bytes(path: Source) -> bytes:
    """The contents of a file or of standard input, unpacked if they are gzip."""
    try:
        data = _read_all(sys.stdin.buffer) if path == STANDARD_INPUT else _read_file(Path(path))
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file") from None
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    return _unpacked(data) if data.startswith(b"\x1f\x8b") else data


def _read_file(path: Path) -> bytes:
    check_bytes(path.stat().st_size)
    with path.open("rb") as stream:
        return stream.read() if path.is_file() else _read_all(stream)


def _read_all(stream: IO[bytes]) -> bytes:
    gathered = io.BytesIO()
    while block := stream.read(_BLOCK):
        check_bytes(gathered.tell() + len(block))
        gathered.write(block)
    return gathered.getvalue()


def _unpacked(data: bytes) -> bytes:
    import gzip

    try:
        with gzip.open(io.BytesIO(data)) as stream:
            # Measuring first refuses an oversized file without holding any of it.
            while stream.read(_BLOCK):
                check_bytes(stream.tell())
            size = stream.tell()
            stream.seek(0)
            return stream.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut short ({error})") from None


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"the file is too large: the limit is {MOST_BYTES:,} bytes, unpacked")


def decode(data: bytes, charset: str | None = None) -> str:
    """The text, with every line ending in a line feed."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    charset = marked or charset or _unmarked_charset(data)
    try:
        text = data.decode(charset)
    except LookupError:
        raise InputError(f"{charset!r} is not a character set; try utf-8 or cp1252") from None
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        line = len((data[:at] + b".").splitlines())
        raise InputError(
            f"line {line}: the text is not {charset}; name its character set with --charset"
        ) from None
    if "\0" in text:
        raise InputError("this is not text, nor any of the array formats that can be read")
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_charset(data: bytes) -> str:
    if re.match(rb"[^\0]\0[^\0]\0", data):
        return "utf-16-le"
    if re.match(rb"\0[^\0]\0[^\0]", data):
        return "utf-16-be"
    return "utf-8"
