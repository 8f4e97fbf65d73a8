"""Writing a file whole or not at all."""

import contextlib
import os
import re
import secrets
import stat
import sys
from pathlib import Path

from emvrp_core.model.errors import InputError

_SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED_BYTES = range(0xDC80, 0xDD00)


def well_formed(text: str) -> str:
    """Text that UTF-8 can hold. Python keeps a Latin-1 file name's accents as lone surrogates."""

    def mended(found: re.Match[str]) -> str:
        code = ord(found[0])
        return bytes([code & 0xFF]).decode("cp1252", "replace") if code in _ESCAPED_BYTES else "�"

    return text if text.isascii() else _SURROGATE.sub(mended, text)


def utf8(text: str) -> bytes:
    return well_formed(text).encode("utf-8")


def check_writable(path: Path) -> None:
    """Refuse before long work, so that its result is not lost to a typing slip."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Make it, or choose another.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path} may not be written. Choose another place.")


def write_file(path: Path, content: str | bytes) -> None:
    """A failure, such as a full disk, leaves an earlier file as it was."""
    check_writable(path)
    data = utf8(content) if isinstance(content, str) else content
    target = path.resolve()
    draft = target.with_name(f".emvrp-{secrets.token_hex(4)}.part")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
        else:
            _write_like(target, draft, data)
            draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path} could not be written ({error.strerror}). Free some space, close any program "
            "that has it open, or choose another place."
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def _write_like(target: Path, draft: Path, data: bytes) -> None:
    """The draft is never open to more people than the file that it replaces."""
    earlier = target.stat() if target.exists() else None
    draft.touch(0o600 if earlier else 0o666, exist_ok=False)
    draft.write_bytes(data)
    if earlier is None:
        return
    mode = stat.S_IMODE(earlier.st_mode)
    if sys.platform != "win32" and draft.stat().st_gid != earlier.st_gid:
        try:
            os.chown(draft, -1, earlier.st_gid)
        except OSError:
            mode &= ~stat.S_IRWXG  # those rights were another group's
    with contextlib.suppress(OSError):  # some file systems have no permissions
        draft.chmod(mode)
