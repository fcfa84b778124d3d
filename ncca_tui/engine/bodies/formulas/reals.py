"""Formulas in real numbers, for parameters and probabilities. They are exact where they can be."""

import decimal
import itertools
import operator
from collections import ChainMap
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.base.rounding import DIGITS, Real
from ncca_tui.engine.bodies.formulas.syntax import Parser, Syntax

_ROUNDED = {"exp": "exp", "log": "ln", "sqrt": "sqrt"}
"""The names of these functions in a formula, and in the decimal module."""
_LAST_DIGITS = Fraction(1, 10 ** (DIGITS - 2))
_ZERO = Real.exactly(0)
_ONE = Real.exactly(1)
_MONOTONE: dict[str, Callable[[Fraction, Fraction], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "min": min,
    "max": max,
}
_TESTS = ("<", "<=", ">", ">=", "==", "!=")


def real_names(text: str, known: Collection[str]) -> set[str]:
    """Read a formula without working it out, and give the names in it."""
    parser = Parser(text, {*known, *_ROUNDED}, real=True)
    parser.parse()
    return parser.names


def real_value(text: str, parameters: dict[str, Real], what: str) -> tuple[Real, set[str]]:
    """Work out a formula in the parameters, and give the names in it too."""
    parser = Parser(text, ChainMap[str, Any](parameters, _ROUNDED), real=True)
    syntax = parser.parse()
    try:
        return _value(syntax, parameters), parser.names
    except ZeroDivisionError:
        cause = "divides by zero"
    except (decimal.Overflow, decimal.Underflow):
        cause = f"needs a number of over {limits.NUMBER_DIGITS.most:,} digits"
    except decimal.Inexact:
        cause = f"needs more than {DIGITS} significant digits"
    except (decimal.InvalidOperation, OverflowError):
        cause = "is not a real number"
    raise InputError(f"{what}, {quoted(text)}, {cause}")


def _value(syntax: Syntax, parameters: Mapping[str, Real]) -> Real:
    def of(part: Syntax) -> Real:
        return _value(part, parameters)

    kind = syntax.kind
    parts = syntax.parts
    if kind == "number":
        return Real.exactly(Fraction(syntax.word))
    if kind == "name" and syntax.word in parameters:
        return parameters[syntax.word]
    if kind == "negate":
        return _apply("-", _ZERO, of(parts[0]))
    if kind == "not":
        return _apply("==", of(parts[0]), _ZERO)
    if kind == "if":
        return _conditional(parts, of)
    if kind == "call" and syntax.word == "abs":
        number = of(parts[0])
        return _extreme("max", [number, _apply("-", _ZERO, number), _ZERO])
    if kind == "call" and syntax.word in ("min", "max"):
        return _extreme(syntax.word, list(map(of, parts)))
    if kind == "call" and syntax.word not in parameters and len(parts) == 1:
        return _rounded(_ROUNDED[syntax.word], of(parts[0]))
    if kind != "chain" or "in" in syntax.operators or "not in" in syntax.operators:
        raise InputError("here a formula has only numbers, parameters, exp(…), log(…) and sqrt(…)")
    return _chain(syntax, of)


def _chain(syntax: Syntax, of: Callable[[Syntax], Real]) -> Real:
    result = of(syntax.parts[0])
    rest = zip(syntax.operators, syntax.parts[1:], strict=True)
    if syntax.operators[0] in _TESTS:
        holds = _ONE
        for sign, part in rest:
            left = result
            result = of(part)
            holds = _apply("min", holds, _apply(sign, left, result))
            if not holds.high:
                break
        return holds
    for sign, part in rest:
        if sign in ("and", "or"):
            result = _logical(sign, result, partial(of, part))
        else:
            result = _apply(sign, result, of(part))
        if _bits(result.value) > 8 * limits.NUMBER_DIGITS.most:
            raise decimal.Overflow
    return result


def _conditional(parts: tuple[Syntax, ...], of: Callable[[Syntax], Real]) -> Real:
    """Take the first branch that applies, within bounds that hold any other that may."""
    taken = []
    possible = []
    for value, test in itertools.zip_longest(parts[::2], parts[1::2]):
        truth = _apply("!=", of(test), _ZERO) if test else _ONE
        if truth.high:
            possible.append(of(value))
        if truth.value:
            taken.append(possible[-1])
        if truth.low:
            break
    return Real.among(taken[0].value, [end for each in possible for end in each])


def _logical(sign: str, left: Real, right: Callable[[], Real]) -> Real:
    goes_on = _apply("!=" if sign == "and" else "==", left, _ZERO)
    if not goes_on.high:
        return left
    if goes_on.low:
        return right()
    either = (left, right())
    return Real.among(either[int(goes_on.value)].value, [*either[0], *either[1]])


def _extreme(name: str, numbers: list[Real]) -> Real:
    return Real(*map(min if name == "min" else max, zip(*numbers, strict=True)))


def _apply(sign: str, left: Real, right: Real) -> Real:
    if sign == "==":
        return _apply("min", _apply("<=", left, right), _apply(">=", left, right))
    if sign == "!=":
        return _apply("max", _apply("<", left, right), _apply(">", left, right))
    if sign == "%":
        return _apply("-", left, _apply("*", right, _apply("//", left, right)))
    if sign == "**":
        return _power(left, right)
    if sign in ("/", "//") and right.value and right.may_be_zero:
        raise decimal.Inexact
    operation = _MONOTONE[sign]
    value = Fraction(operation(left.value, right.value))
    corners = itertools.product(left.ends, right.ends)
    return Real.among(value, [Fraction(operation(*corner)) for corner in corners])


def _bits(number: Fraction) -> int:
    return max(abs(number.numerator), number.denominator).bit_length()


def _power(base: Real, exponent: Real) -> Real:
    top, bottom = exponent.value.as_integer_ratio()
    is_small = abs(top) * _bits(base.value) <= limits.NUMBER_DIGITS.most
    if top < 0 and base.value and base.may_be_zero:
        raise decimal.Inexact
    if bottom == 1 and is_small and not exponent.error:
        bases = [*base.ends, *[_ZERO.value] * base.may_be_zero]
        return Real.among(base.value**top, [each**top for each in bases])
    root = _rounded("power", base, exponent)
    # The decimal module calls even 4 ** 0.5 rounded.
    can_tell = is_small and bottom <= DIGITS and not (base.error or exponent.error)
    return Real.exactly(root.value) if can_tell and root.value**bottom == base.value**top else root


def _rounded(function: str, *arguments: Real) -> Real:
    """Work out a function of the decimal module, which is monotone in each argument."""
    context = _context()
    value = _in_decimals(context, function, [each.value for each in arguments])
    # As a probability, exp(-1e-70) must not become certain.
    neutral = 0 if function == "ln" else 1
    if value == neutral and arguments[0].value not in (0, 1):
        raise decimal.Inexact
    if not (context.flags[decimal.Inexact] or any(each.error for each in arguments)):
        return Real.exactly(value)
    ends = [_widened(each).ends for each in arguments]
    if function != "exp" and arguments[0].value >= 0:
        ends[0] = {max(end, _ZERO.value) for end in ends[0]}
    if len(arguments) > 1 and not arguments[1].error and arguments[1].value.denominator == 1:
        ends[1] = arguments[1].ends
    results = [_in_decimals(context, function, list(corner)) for corner in itertools.product(*ends)]
    return _widened(Real.among(value, results))


def _widened(number: Real) -> Real:
    """Allow for a rounding of both bounds."""
    value, low, high = number
    return Real(value, low - abs(low) * _LAST_DIGITS, high + abs(high) * _LAST_DIGITS)


def _context() -> decimal.Context:
    # With floats, exp(-800) would be 0, and a draw that can occur would count as one that cannot.
    most = limits.NUMBER_DIGITS.most
    context = decimal.Context(prec=DIGITS, Emin=-most, Emax=most)
    context.traps[decimal.Underflow] = True
    return context


def _in_decimals(context: decimal.Context, function: str, arguments: list[Fraction]) -> Fraction:
    decimals = (context.divide(each.numerator, each.denominator) for each in arguments)
    return Fraction(getattr(context, function)(*decimals))
