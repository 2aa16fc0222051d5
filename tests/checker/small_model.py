"""A model that is written to .nl exactly as it is spelt, and evaluated in fractions."""

import ast
import operator
import struct
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import inf, isqrt

FREE = (-inf, inf)
OPERATORS = {ast.Add: 0, ast.Sub: 1, ast.Mult: 2, ast.Div: 3, ast.Pow: 5}
FUNCTIONS = {"floor": 13, "abs": 15, "sqrt": 39, "exp": 44, "either": 20}
LISTS = {"min": 11, "max": 12, "sum": 54}


def root(value):
    """Exact if it is rational, and otherwise far closer than any claim in double precision."""
    if value < 0:
        raise ArithmeticError
    return Fraction(isqrt(value.numerator * value.denominator << 400), value.denominator << 200)


def power(base, exponent):
    return base**exponent if exponent.denominator == 1 else power(root(base), 2 * exponent)


MEANINGS = {0: operator.add, 1: operator.sub, 2: operator.mul, 3: operator.truediv, 5: power}
MEANINGS |= {11: min, 12: max, 15: abs, 16: operator.neg, 39: root, 54: lambda *x: sum(x)}


@cache
def parse(text):
    """A number, the name of a variable, or an opcode and its operands."""

    def convert(node):
        match node:
            case ast.Constant(value):
                return float(value)
            case ast.UnaryOp(ast.USub(), ast.Constant(value)):
                return -float(value)
            case ast.Name(name):
                return name
            case ast.UnaryOp(ast.USub(), operand):
                return 16, convert(operand)
            case ast.BinOp(left, kind, right):
                return OPERATORS[type(kind)], convert(left), convert(right)
            case ast.Call(ast.Name(name), operands):
                return (FUNCTIONS | LISTS)[name], *map(convert, operands)
        raise ValueError(ast.dump(node))

    return convert(ast.parse(text.replace("^", "**"), mode="eval").body)


def evaluate(node, values):
    if isinstance(node, float):
        return Fraction(node)
    if isinstance(node, str):
        return values[node]
    return MEANINGS[node[0]](*(evaluate(operand, values) for operand in node[1:]))


@dataclass
class Model:
    objective: str  # Such as "min x*y".
    bounds: dict[str, tuple]
    rows: list[tuple] = field(default_factory=list)  # Body and sides, or body and its complement.
    integers: int = 0  # How many of the variables, from the last.
    defined: dict[str, str] = field(default_factory=dict)
    suffixes: dict[str, dict[str, float]] = field(default_factory=dict)

    @property
    def counts(self):
        return [1, len(self.bounds), len(self.rows)]

    @property
    def sense(self):
        return -1 if self.objective.startswith("max") else 1

    def value(self, point):
        """The objective, or None if a row or a set of sosno is violated. Bounds are not checked."""
        values = dict(zip(self.bounds, point, strict=True))
        sosno = self.suffixes.get("sosno", {})
        for number in set(sosno.values()):
            members = [name for name in self.bounds if sosno.get(name) == number]
            places = [k for k, name in enumerate(members) if values[name] != 0]
            if places and places[-1] - places[0] > (number < 0):
                return None
        try:
            if all(low <= evaluate(parse(body), values) <= high for body, low, high in self.rows):
                return evaluate(parse(self.objective[4:]), values)
        except ArithmeticError:
            pass
        return None

    def lines(self):
        """After the header. A line is a letter, which may be empty, and its items."""
        names = [*self.bounds, *self.defined]

        def prefix(node):
            if isinstance(node, float):
                yield "n", node
            elif isinstance(node, str):
                yield "v", names.index(node)
            else:
                yield "o", node[0]
                if node[0] in LISTS.values():
                    yield "", len(node) - 1
                for operand in node[1:]:
                    yield from prefix(operand)

        def limits(*sides):
            if len(sides) == 1:
                return "5", 3, names.index(sides[0]) + 1
            kind = "4" if sides[0] == sides[1] else str((sides[0] == -inf) + 2 * (sides[1] == inf))
            return kind, *sorted(
                {float(side) for side in sides if abs(side) != inf}, reverse=sides[0] > sides[1]
            )

        for suffix, values in self.suffixes.items():
            yield "S", 4, len(values), suffix
            yield from (("", names.index(name), float(value)) for name, value in values.items())
        for suffix, weights in ("sosno", "ref"), ("sos", "sosref"):
            if suffix in self.suffixes and weights not in self.suffixes:
                yield from [("S", 4, 1, weights), ("", 0, 0.0)]
        for name, body in self.defined.items():
            yield "V", names.index(name), 0, 0
            yield from prefix(parse(body))
        for i, row in enumerate(self.rows):
            yield "C", i
            yield from prefix(parse(row[0]))
        yield "O", 0, int(self.sense < 0)
        yield from prefix(parse(self.objective[4:]))
        yield from [("x", 1), ("", 0, 0.5)]
        if self.rows:
            yield from [("r",), *(limits(*row[1:]) for row in self.rows)]
        yield from [("b",), *(limits(*bounds) for bounds in self.bounds.values())]

    def nl(self, byte_order=None):
        """Text, or binary with the byte order "<" or ">"."""
        n, m = len(self.bounds), len(self.rows)
        header = (
            f"{'b' if byte_order else 'g'}3 1 1 0\n{n} {m} 1 0 0\n{m} 1\n0 0\n{n} {n} {n}\n"
            f"0 0 {2 if byte_order == '>' else 1} 1\n0 0 {self.integers} 0 0\n0 0\n0 0\n"
            f"{len(self.defined)} 0 0 0 0\n"
        )

        def packed(item):
            if isinstance(item, str):
                return packed(len(item)) + item.encode()
            return struct.pack(byte_order + ("d" if isinstance(item, float) else "i"), item)

        def line(letter, *items):
            if byte_order:
                return letter.encode() + b"".join(map(packed, items))
            return f"{letter}{' ' * letter.isdigit()}{' '.join(map(str, items))}\n".encode()

        return header.encode() + b"".join(line(*items) for items in self.lines())
