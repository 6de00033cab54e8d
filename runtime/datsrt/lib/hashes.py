"""Hashes with the values of ATS2's, so that a table lists its entries in the same order."""

from datsrt.lib.numbers import unsigned
from datsrt.lib.strings import encode

_LOW_32 = 0xFFFF_FFFF


def of_int(key: int) -> int:
    """Bob Jenkins's six-shift hash of 32 bits."""
    key = (key + 0x7ED55D16 + (key << 12)) & _LOW_32
    key = key ^ 0xC761C23C ^ (key >> 19)
    key = (key + 0x165667B1 + (key << 5)) & _LOW_32
    key = ((key + 0xD3A2646C) ^ (key << 9)) & _LOW_32
    key = (key + 0xFD7046C5 + (key << 3)) & _LOW_32
    return key ^ 0xB55A4F09 ^ (key >> 16)


def of_string(key: str) -> int:
    """A polynomial in 31 over the signed bytes."""
    value = 31415926536
    for byte in memoryview(encode(key)).cast("b"):
        value = unsigned(31 * value + byte)
    return value
