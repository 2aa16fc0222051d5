"""Writes and reads docs/certificate-format.md. A step is a list that starts with its letter."""

import io
import struct
from dataclasses import dataclass
from fractions import Fraction
from math import inf

TITLE = b"rltasl certificate 1\n"


class Nat:
    def write(self, n):
        return bytes([n]) if n < 128 else bytes([n % 128 + 128]) + self.write(n // 128)

    def read(self, stream):
        byte = stream.read(1)[0]
        return byte if byte < 128 else byte - 128 + 128 * self.read(stream)


def folded(n):
    return 2 * n if n >= 0 else -2 * n - 1


def unfolded(n):
    return n // 2 if n % 2 == 0 else -(n + 1) // 2


class Int:
    def write(self, n):
        return NAT.write(folded(n))

    def read(self, stream):
        return unfolded(NAT.read(stream))


class Number:
    """Bytes stand for themselves."""

    def write(self, value):
        if isinstance(value, bytes):
            return value
        if value in (-inf, inf):
            return NAT.write(int(value > 0))
        p, q = value.as_integer_ratio()
        if q.bit_count() == 1 and abs(p) < 2**62:
            return NAT.write(3 + folded(1 - q.bit_length())) + INT.write(p)
        return self.spelt(f"{p:x}" if q == 1 else f"{p:x}/{q:x}")

    def spelt(self, text):
        return NAT.write(2) + NAT.write(len(text)) + text.encode()

    def read(self, stream):
        kind = NAT.read(stream)
        if kind < 2:
            return (-inf, inf)[kind]
        if kind == 2:
            return Fraction(*(int(n, 16) for n in stream.read(NAT.read(stream)).split(b"/")))
        return INT.read(stream) * Fraction(2) ** unfolded(kind - 3)


class Double:
    def write(self, value):
        return struct.pack("<d", value)

    def read(self, stream):
        return struct.unpack("<d", stream.read(8))[0]


class Record:
    def __init__(self, *fields):
        self.fields = fields

    def write(self, values):
        return b"".join(f.write(value) for f, value in zip(self.fields, values, strict=True))

    def read(self, stream):
        return [field.read(stream) for field in self.fields]


class List:
    def __init__(self, *fields):
        self.item = fields[0] if len(fields) == 1 else Record(*fields)

    def write(self, items):
        return NAT.write(len(items)) + b"".join(map(self.item.write, items))

    def read(self, stream):
        return [self.item.read(stream) for _ in range(NAT.read(stream))]


class Lettered:
    """Bytes stand for themselves."""

    def __init__(self, **kinds):
        self.kinds = {letter: Record(*fields) for letter, fields in kinds.items()}

    def write(self, item):
        if isinstance(item, bytes):
            return item
        return item[0].encode() + self.kinds[item[0]].write(item[1:])

    def read(self, stream):
        letter = stream.read(1).decode()
        return [letter, *self.kinds[letter].read(stream)]


class Block:
    """The coordinates, and a list of pairs k, m."""

    def write(self, block):
        coordinates, multipliers = block[0], dict(block[1])
        mask = sum(1 << k for k in multipliers)
        nats = [mask, *(multipliers[k] for k in sorted(multipliers))]
        return NATS.write(coordinates) + b"".join(map(NAT.write, nats))

    def read(self, stream):
        coordinates, mask = NATS.read(stream), NAT.read(stream)
        return [coordinates, [[k, NAT.read(stream)] for k in range(16) if mask >> k & 1]]


class Blocks:
    """Empty, or the blocks and e."""

    def write(self, part):
        return Record(List(Block()), INT).write(part) if part and part[0] else NAT.write(0)

    def read(self, stream):
        blocks = List(Block()).read(stream)
        return [blocks, INT.read(stream)] if blocks else []


class Squares:
    """Empty, or the coordinates, e, and the triangle's entries."""

    def write(self, part):
        if not part:
            return NAT.write(0)
        return NATS.write(part[0]) + b"".join(map(INT.write, [part[1], *part[2]]))

    def read(self, stream):
        coordinates = NATS.read(stream)
        n = len(coordinates) + 1
        if not coordinates:
            return []
        return [coordinates, INT.read(stream), [INT.read(stream) for _ in range(n * (n + 1) // 2)]]


NAT, INT, NUMBER = Nat(), Int(), Number()
NATS = List(NAT)
INTERVAL = Record(NUMBER, NUMBER)
POLYNOMIAL = List(NUMBER, NATS)
FACTOR = Lettered(f=[NAT, NUMBER], b=[NAT, NUMBER], q=[POLYNOMIAL], w=[POLYNOMIAL], p=[POLYNOMIAL])
COMBINATION = Record(
    List(NAT, NUMBER, NUMBER, INTERVAL),
    List(NAT, NUMBER),
    List(NUMBER, List(FACTOR)),
    Blocks(),
    Squares(),
)
CONCLUSIONS = List(NAT, INTERVAL)
STEP = Lettered(
    C=[NAT],
    D=[POLYNOMIAL],
    V=[NAT],
    B=[NAT, NAT, NUMBER],
    S=[NAT, POLYNOMIAL, NUMBER],
    Z=[NAT, NATS, NATS],
    T=[NAT, CONCLUSIONS],
    L=[COMBINATION, CONCLUSIONS],
    K=[COMBINATION],
    F=[COMBINATION, POLYNOMIAL, INTERVAL],
    M=[NAT, NAT],
    X=[],
    E=[NUMBER, List(Double())],
)
COUNTS = Record(NAT, NAT, NAT)


def combination(frame=(), rows=(), products=(), blocks=(), squares=()):
    return [frame, rows, products, blocks, squares]


def stamped(content):
    checksum = 0xCBF29CE484222325
    for byte in content:
        checksum = (checksum ^ byte) * 0x100000001B3 % 2**64
    return content + struct.pack("<Q", checksum)


@dataclass
class Proof:
    counts: list[int]  # The objective's number, the variables, the rows.
    steps: list

    def __bytes__(self):
        return stamped(TITLE + COUNTS.write(self.counts) + b"".join(map(STEP.write, self.steps)))

    @staticmethod
    def read(content):
        stream = io.BytesIO(content.removeprefix(TITLE))
        proof = Proof(COUNTS.read(stream), [STEP.read(stream)])
        while proof.steps[-1][0] != "E":
            proof.steps.append(STEP.read(stream))
        return proof
