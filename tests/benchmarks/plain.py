"""The sequential programs of atssrc/bench, as a Python programmer would write them: NAME N.

Lists are chains of pairs, as in ATS, except in the everyday programs, which use Python's own.
"""

import sys


def linked(items):
    chain = None
    for item in reversed(items):
        chain = (item, chain)
    return chain


def queens(n):
    def attacks(column, placed):
        distance = 1
        while placed is not None:
            other, placed = placed
            if other == column or abs(other - column) == distance:
                return True
            distance += 1
        return False

    def place(left, placed):
        if left == 0:
            return 1
        ways = 0
        for column in range(n):
            if not attacks(column, placed):
                ways += place(left - 1, (column, placed))
        return ways

    return place(n, None)


def tree(n):
    def merge(one, other):
        if one is None:
            return other
        if other is None:
            return one
        if one[0] > other[0]:
            one, other = other, one
        x, left, right = one
        return (x, merge(right, other), left)

    heap, seed, digest = None, 1, 0
    for _ in range(n):
        heap, seed = merge(heap, (seed, None, None)), (seed * 171 + 11) % 30269
    while heap is not None:
        x, left, right = heap
        heap, digest = merge(left, right), (digest * 31 + x) % 1000003
    return digest


def collatz(n):
    steps = 0
    for x in range(1, n):
        while x > 1:
            x = x // 2 if x % 2 == 0 else 3 * x + 1
            steps += 1
    return steps


def hooks(n):
    numbers, total = linked(range(1000)), 0
    for k in range(1, n + 1):
        rest, weighted, multiples = numbers, 0, 0
        while rest is not None:
            x, rest = rest
            weighted += x * k
        for i in range(1000):
            if i % k == 0:
                multiples += 1
        total += weighted + multiples
    return total


def closures(n):
    """With Python's own lists and comprehensions, which is how anyone would map and filter."""
    numbers, total = list(range(1000)), 0
    for k in range(n):
        scaled = [x * k + 1 for x in numbers]
        total += sum([x for x in scaled if x % 3 != 0])
    return total


def arrays(n):
    crossed, total = [False] * n, 0
    for p in range(2, n):
        if not crossed[p]:
            total += p
            for i in range(p + p, n, p):
                crossed[i] = True
    return total


def matrix(n):
    a, product = [i % 10 for i in range(n * n)], [0] * (n * n)
    for i in range(n):
        for j in range(n):
            total = 0
            for k in range(n):
                total += a[i * n + k] * a[k * n + j]
            product[i * n + j] = total
    return product[-1]


def records(n):
    def step(ball):
        height, speed, bounces = ball
        speed -= 9.81 * 0.01
        height += speed * 0.01
        return (0.0, 5.0, bounces + 1) if height < 0.0 else (height, speed, bounces)

    ball = (1.0, 0.0, 0)
    for _ in range(n):
        ball = step(ball)
    return ball[2]


def evaluator(n):
    def build(depth):
        if depth == 0:
            return ("variable",)
        if depth % 3 == 0:
            return ("product", build(depth - 1), ("sum", build(depth - 1), ("number", depth)))
        return ("sum", ("negation", build(depth - 1)), ("sum", build(depth - 1), ("number", 1)))

    def value(formula, x):
        kind = formula[0]
        if kind == "number":
            return formula[1]
        if kind == "variable":
            return x
        if kind == "sum":
            return value(formula[1], x) + value(formula[2], x)
        if kind == "product":
            return value(formula[1], x) * value(formula[2], x)
        return -value(formula[1], x)

    formula = build(9)
    return sum(value(formula, x) for x in range(n))


def tables(n):
    counts = {}
    for i in range(n):
        key = i * i % 1009
        counts[key] = counts.get(key, 0) + 1
    return counts[0]


def words(n):
    vocabulary, counts = [f"word{i}" for i in range(5000)], {}
    for i in range(n):
        word = vocabulary[i * i % 5000]
        counts[word] = counts.get(word, 0) + 1
    return sum(count * count for count in counts.values())


def sorting(n):
    numbers, seed, total = [], 1, 0
    for _ in range(10000):
        numbers.append(seed)
        seed = (seed * 171 + 11) % 30269
    for _ in range(n):
        rising, falling = sorted(numbers), sorted(numbers, reverse=True)
        total += falling[0] - rising[0]
    return total


def lazy(n):
    def between(i, n):
        while i < n:
            yield i
            i += 1

    kept = (x for x in between(0, n) if x % 3 != 0)
    return sum(x * x % 1009 for x in kept)


lazy_linear = lazy


def letters(n):
    text, total = 200 * "The quick brown fox jumps over the lazy dog. ", 0
    for _ in range(n):
        for c in text:
            total = (total * 31 + ord(c)) % 65521
    return total


def grid(n):
    a = [[(i * n + j) % 10 for j in range(n)] for i in range(n)]
    product = [[0] * n for _ in range(n)]
    for i in range(n):
        for j in range(n):
            total = 0
            for k in range(n):
                total += a[i][k] * a[k][j]
            product[i][j] = total
    return product[-1][-1]


if __name__ == "__main__":
    print(globals()[sys.argv[1]](int(sys.argv[2])))
