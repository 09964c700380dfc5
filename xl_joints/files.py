"""Reads and writes users' files so that nothing is lost."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

PathLike = str | os.PathLike[str]
LARGEST_FILE = 256 * 2**20


class FileError(Exception):
    """A job on a file could not be done. The message names the cause, for the user."""


def read_file(path: Path) -> bytes:
    """Reads all of a file at once, so that no handle stays open: Windows cannot replace an open file."""
    try:
        if not path.is_file():
            raise FileError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
        if path.stat().st_size > LARGEST_FILE:
            raise FileError(f"{path.name} is larger than the limit of {LARGEST_FILE >> 20} MB.")
        return path.read_bytes()
    except OSError as error:
        raise FileError(f"Cannot read {path}: {_cause(error)}.") from None


def check_target(path: Path, overwrite: bool, *sources: Path) -> None:
    """Refuses a file that must not be written, so that a long job can fail before it starts."""
    if path.is_dir():
        raise FileError(f"{path} is a folder; give a file name.")
    if not path.parent.is_dir():
        raise FileError(f"Cannot write {path}: the folder {path.parent} does not exist.")
    if not path.exists():
        return
    if any(source.exists() and path.samefile(source) for source in sources):
        raise FileError(f"The output cannot replace the input, {path.name}, which would be lost. Give it another name.")
    if not overwrite:
        raise FileError(f"{path} exists already. Choose another name, or replace it with --force (overwrite=True).")
    if not path.is_file() or not os.access(path, os.W_OK):
        raise FileError(f"Cannot write {path}: it is read-only.")
    if path.with_name("~$" + path.name).exists():
        raise FileError(f"{path} is open in Excel. Close it, or delete ~${path.name} if Excel left that behind.")


@contextmanager
def writing(path: Path, overwrite: bool) -> Iterator[BinaryIO]:
    """Opens a stream whose content appears at `path` whole or not at all."""
    check_target(path, overwrite)
    target = path.resolve()
    partial = target.with_name(f".xl-joints-{os.urandom(6).hex()}.tmp")
    try:
        with partial.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    except OSError as error:
        raise FileError(f"Cannot write {path}: {_cause(error)}. Nothing was changed.") from None
    finally:
        with suppress(OSError):
            partial.unlink(missing_ok=True)


def write_file(path: Path, content: bytes, overwrite: bool) -> None:
    with writing(path, overwrite) as stream:
        stream.write(content)


def _cause(error: OSError) -> str:
    if error.errno == errno.ENOSPC:
        return "the disk is full"
    if isinstance(error, PermissionError):
        return "permission was denied; it may be open in Excel"
    return str(error.strerror or error).lower()
