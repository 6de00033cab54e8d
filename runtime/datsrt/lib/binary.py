"""Sequences of bytes."""


def part(data: bytes, start: int, count: int) -> bytes:
    return data[start : start + count]
