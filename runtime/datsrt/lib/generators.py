"""C's pseudo-random sequences. A program holds its own generators, so two runs share nothing."""

import time
from collections import deque

_LOW_32 = 0xFFFF_FFFF


class Additive:
    """The sequence of `random` in the GNU C library: x[i] = x[i - 3] + x[i - 31]."""

    def __init__(self) -> None:
        self.reseed(1)

    def reseed(self, seed: int) -> None:
        words = [((seed + 2**31) & _LOW_32) - 2**31 or 1]
        while len(words) < 31:
            words.append(16807 * words[-1] % 2147483647)
        self._recent = deque(words[3:] + words[:3], maxlen=31)
        for _ in range(310):
            self.draw()

    def draw(self) -> int:
        word = (self._recent[0] + self._recent[-3]) & _LOW_32
        self._recent.append(word)
        return word >> 1


class Congruential:
    """The 48-bit sequence of POSIX's `drand48`."""

    def __init__(self) -> None:
        self._state = 0

    def reseed(self, seed: int) -> None:
        self._state = (seed & _LOW_32) << 16 | 0x330E

    def draw(self) -> int:
        self._state = (0x5DEECE66D * self._state + 0xB) % 2**48
        return self._state


def reseed(generator: Additive | Congruential, seed: int) -> None:
    generator.reseed(seed)


def draw(generator: Additive | Congruential) -> int:
    return generator.draw()


def seconds() -> int:
    return int(time.time())


def ticks() -> int:
    """The processor time, in microseconds."""
    return time.process_time_ns() // 1000
