# Programs that must behave as on the library's interpreter. p(x) pauses and returns x.
def main():
    values = [None, True, False, 0, 235, 236, -1, 1 << 63, -(1 << 100), 1.0, -0.0, float("inf"), "é", b"\xff", (), (1,), range(9, 0, -2)]
    p(0)
    return values, [type(v) for v in values]
---
def main():
    a = [1]
    a.append(a)
    d = {"b": a, "a": (a, {})}
    d["self"] = d
    s = set([3, 1, 2])
    p(0)
    a[1][0] = 5
    d["self"]["c"] = s.pop()
    return a, d, s
---
def main():
    a = []
    a.append(a.append)
    again = getattr(a, "append")
    p(0)
    a[0](1)
    again(2)
    return a[1:], a[0] == a[0], a[0] == again, str(again), type(again)
---
def make():
    return lambda: 1

def main():
    f, g = make(), make()
    table = {f: 1, (g, len): 2, p: 3}
    p(0)
    return f == g, table[f], table[(g, len)], table[p], str(f), str(p), type(f), type(p)
---
def main():
    def get():
        return x
    x = 1
    p(0)
    x = 2
    p(0)
    return get()
---
def main():
    def even(k):
        return True if p(k) == 0 else odd(k - 1)
    def odd(k):
        return False if k == 0 else even(k - 1)
    late = [lambda: i for i in range(3) if p(True)]
    return even(5), [f() for f in late]
---
def outer(a):
    def middle(b):
        return lambda c: (a, b, p(c), a)
    return middle

def main():
    return outer(p(1))(p(2))(3)
---
def main():
    def count(seen = []):
        seen.append(p(0))
        return len(seen)
    return count(), count(), count([])
---
def f(a, b = 2, *rest, c, d = 4, **others):
    p(0)
    return a, b, rest, c, d, others

def main():
    return f(1, c = 3), f(1, 2, 3, c = p(5), e = 6, *[7], **{"g": 8}), f(c = 1, a = 2, d = 0)
---
def main():
    a = [1, 2]
    for x in a:
        p(x)
        a.append(3)  # fails
---
def main():
    d = {1: 2}
    for x in d:
        p(x)
        d[x] = 3  # fails
---
def first(items):
    for x in items:
        for y in items:
            return p(y)

def main():
    a = [1, 2]
    for x in a:
        p(x)
        break
    a.append(first(a))
    return a
---
def main():
    return [p(c) for c in "héj".codepoints()], [p(c) for c in "ab".elems()], [p(c) for c in b"ab".elems()], [p(x) for x in set([2, 1])]
---
TABLE = [[1], {2: 3}]
ADD = TABLE[0].append

def main():
    row = TABLE[0]
    p(0)
    row.append(1)  # fails
---
def wrap():
    hidden = []
    return lambda: hidden.append(1)

PUSH = wrap()

def main():
    PUSH()  # fails
---
def main():
    if p(False):
        x = 1
    p(0)
    return x  # fails
---
def main():
    a, t, d = [1], (1,), {1: 1}
    same, other, alias = a, t, d
    a += p((2,))
    t += p((2,))
    d |= p({2: 2})
    d |= d
    a += a
    return same, other, alias
---
def main():
    (a, [b, c]), d = p(((1, (2, 3)), 4))
    x = {}
    x[p(1)], x[p(2)] = p(3), p(4)
    x[p(1)] <<= p(2)
    return a, b, c, d, x, ~a, +b, not c, 7 // -2, 7 % -2, 7 / 2, 6 & 3, 6 ^ 3, "%d %s" % (1, "x"), "{}{a}".format(1, a = 2)
---
def main():
    return sorted([3, 1, 2], lambda x: -x), min(["bb", "a"], key = len), sorted([[2, 1], [0, 3]], key = lambda r: max(r, key = abs)), dict(key = len)
---
def main():
    return {1: 1, p(1.0): 2}  # fails
---
def main():
    a, b = p([1, 2, 3])  # fails
---
def main():
    return (lambda a: a)(1, a = 2)  # fails
---
def main():
    return (lambda *, a: a)(1)  # fails
---
def main():
    return (lambda **k: k)(a = 1, **{"a": 2})  # fails
---
def main():
    return (lambda a, b: a)(1)  # fails
---
def main():
    [].x = p(1)  # fails
---
def main():
    True = 0
    while True:
        return 1
    return 2
