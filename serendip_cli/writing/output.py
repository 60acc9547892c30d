"""Where results go: standard output, or a file that is replaced whole or not at all."""

import errno
import os
import re
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from ..errors import InputError


def _own_stream(path: str) -> int | None:
    """The number of the open stream that a path such as /dev/stdout or /dev/fd/3 stands for."""
    if numbered := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,9})", os.path.abspath(path)):
        return int(numbered[1])
    for number in (1, 2):
        with suppress(OSError):
            target = os.stat(path)
            # /dev/null takes anything, even while it stands in for a closed stream.
            # Windows gives all its devices, such as NUL and the console, the number 0.
            if target.st_ino and os.path.samestat(target, os.fstat(number)) and path != os.devnull:
                return number
    return None


def _take_over(scratch: str, old: os.stat_result) -> bool:
    """Give a new file the owner and the mode of an old one, if this user may."""
    new = os.stat(scratch)
    try:
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(scratch, old.st_uid, old.st_gid)
    except OSError:
        os.chmod(scratch, 0o600)
        return False
    os.chmod(scratch, stat.S_IMODE(old.st_mode))
    return True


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
            same_owner = not os.path.exists(target) or _take_over(scratch, os.stat(target))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if same_owner:
            os.replace(scratch, target)
        else:  # only writing into it keeps its owner; by now the new content is whole
            shutil.copyfile(scratch, target)
    finally:
        with suppress(OSError):
            os.unlink(scratch)


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    number = 1 if path is None or path == "-" else _own_stream(path)
    if path is None or number == 1:
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    try:
        with _replacing(path) if number is None else open(number, "wb", closefd=False) as stream:
            yield stream
    except OSError as error:
        raise InputError(f"cannot write {path!r}: {error.strerror or error}") from None


def write_lines(lines: Iterable[str], path: str | None = None) -> None:
    """Write UTF-8 with LF, whatever the platform and the locale."""
    with destination(path) as stream:
        stream.writelines(f"{line}\n".encode() for line in lines)
