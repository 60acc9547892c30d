"""Where results go: standard output, or a file that is replaced whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from ..errors import InputError


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # a pipe or a device is written, never replaced
            yield device
        return
    if not os.path.basename(path):
        raise OSError(errno.ENOENT, "not a file name")
    target = os.path.realpath(path)  # a link stays a link
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    scratch = os.path.join(os.path.dirname(target), f".serendip-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "xb") as stream:
            if os.path.exists(target):
                os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, target)
    finally:
        with suppress(OSError):
            os.unlink(scratch)


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    if path is None or path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    try:
        with _replacing(path) as stream:
            yield stream
    except OSError as error:
        raise InputError(f"cannot write {path!r}: {error.strerror or error}") from None


def write_lines(lines: Iterable[str], path: str | None = None) -> None:
    """As UTF-8 with LF, whatever the platform and the locale."""
    with destination(path) as stream:
        stream.writelines(f"{line}\n".encode() for line in lines)
