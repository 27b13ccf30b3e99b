"""Named arrays in NumPy's .npz format, laid out so that they can be used where they lie."""

import mmap
import os
import struct
import sys
import zlib
from collections.abc import Mapping
from contextlib import suppress
from io import BytesIO
from math import prod
from pathlib import Path
from typing import IO, Any, cast
from zipfile import ZIP_STORED, ZipFile, ZipInfo

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_magic, write_array
from numpy.typing import NDArray

from tmstudio.parallel import in_parallel

SUFFIX = ".npy"
_ALIGNMENT = 64
_LARGE_ARRAY, _LARGE_FILE = 250_000, 16_000_000  # bytes
_ROOM = 65_000  # bytes behind a large array: as many as the next member's header can hold
_PADDING_FIELD = 0xD935
_LOCAL_HEADER, _ZIP64_FIELD, _LONGEST_ARRAY_HEADER = 30, 20, 4096
_MAY_VANISH = "nfs", "cifs", "smb", "9p", "fuse", "vboxsf", "vfat", "exfat", "ntfs"


def write_arrays(archive: ZipFile, arrays: Mapping[str, NDArray[Any]]) -> None:
    for name, array in arrays.items():
        member, earlier = ZipInfo(name + SUFFIX), archive.infolist()
        room = _ROOM if earlier and earlier[-1].file_size > _LARGE_ARRAY else 0
        header = _LOCAL_HEADER + len(member.filename.encode()) + _ZIP64_FIELD + 4 + room
        padding = room + -(cast(IO[bytes], archive.fp).tell() + header) % _ALIGNMENT
        member.extra = struct.pack(f"<HH{padding}x", _PADDING_FIELD, padding)
        with archive.open(member, "w", force_zip64=True) as file:
            write_array(file, array, allow_pickle=False)
        member.extra = b""  # the table of contents needs no padding


def read_arrays(archive: ZipFile) -> dict[str, NDArray[Any]]:
    """All of them, after testing their checksums. Changing them does not change the file."""
    members = archive.infolist()
    if any(member.compress_type != ZIP_STORED for member in members):
        raise ValueError("a compressed array could be of any size")
    content = _content(cast(IO[bytes], archive.fp))
    starts = [_start(content, member) for member in members]
    stored = [content[at : at + m.file_size] for at, m in zip(starts, members, strict=True)]
    checksums = (in_parallel if len(content) > _LARGE_FILE else map)(zlib.crc32, stored)
    if [*checksums] != [member.CRC for member in members]:
        raise ValueError("an array has been changed")
    return {
        member.filename.removesuffix(SUFFIX): _array(content[start:stop], member.file_size)
        for member, start, stop in zip(members, starts, [*starts[1:], None], strict=False)
    }


def with_room_behind(array: NDArray[Any]) -> NDArray[Any]:
    """An array from `read_arrays` with the free bytes after it, or any other as it is."""
    if isinstance(array.base, memoryview) and array.flags.writeable:
        return np.frombuffer(array.base, array.dtype, array.base.nbytes // array.itemsize)
    return array


def _content(file: IO[bytes]) -> memoryview:
    status = os.fstat(file.fileno())
    if status.st_size > _LARGE_FILE and _may_map(status.st_dev):
        with suppress(OSError):
            return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    file.seek(0)
    return np.fromfile(file, np.uint8).data


def _may_map(device: int) -> bool:
    """Windows cannot replace a mapped file, and a mapped drive that goes away ends the process."""
    with suppress(OSError):
        if sys.platform == "linux":
            number = f"{os.major(device)}:{os.minor(device)}"
            mounts = Path("/proc/self/mountinfo").read_text("latin-1").split("\n")
            kinds = [line.partition(" - ")[2] for line in mounts if line.split()[2:3] == [number]]
            return not any(kind.startswith(_MAY_VANISH) for kind in kinds)
    return False


def _start(content: memoryview, member: ZipInfo) -> int:
    fields = member.header_offset + _LOCAL_HEADER
    return fields + int(sum(struct.unpack_from("<HH", content, fields - 4)))


def _array(space: memoryview, size: int) -> NDArray[Any]:
    """`space` starts with the `size` bytes of a member."""
    header = BytesIO(space[:_LONGEST_ARRAY_HEADER])
    read_magic(header)
    shape, is_by_column, dtype = read_array_header_1_0(header)
    if min(shape, default=0) < 0 or header.tell() + prod(shape) * dtype.itemsize != size:
        raise ValueError("the array is not as long as it says")
    array = np.frombuffer(space[header.tell() :], dtype, prod(shape))  # it refuses objects
    if not array.flags.aligned:
        array = array.copy()
    return array if len(shape) == 1 else array.reshape(shape, order="F" if is_by_column else "C")
