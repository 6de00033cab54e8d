"""Integers of any size as text. Python limits the digits, so long ones go by halves."""

_ALWAYS_ALLOWED = 640  # the lowest limit that can be set


def show(number: int) -> str:
    try:
        return f"{number}"
    except ValueError:
        pass
    if number < 0:
        return "-" + show(-number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return show(high) + show(low).zfill(half)


def parse(text: str, base: int = 10) -> int:
    """The value of digits with an optional sign."""
    if len(text) <= _ALWAYS_ALLOWED:
        return int(text, base)
    half = len(text) // 2
    shifted: int = parse(text[:-half], base) * base**half
    return shifted + parse(text[-half:], base) * (-1 if text[0] == "-" else 1)
