"""Formulas in real numbers, for parameters and probabilities. They are exact where they can be."""

import decimal
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formulas.syntax import Parser, Syntax

# With floats, exp(-800) would be 0, and a draw that can occur would count as one that cannot.
_DIGITS = decimal.Context(prec=60, Emin=-limits.NUMBER_DIGITS.most, Emax=limits.NUMBER_DIGITS.most)
_DIGITS.traps[decimal.Underflow] = True
_ROUNDED: dict[str, Callable[..., decimal.Decimal]] = {
    "exp": _DIGITS.exp,
    "log": _DIGITS.ln,
    "sqrt": _DIGITS.sqrt,
}
_EXACT: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "min": min,
    "max": max,
    "abs": abs,
}
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_TESTS |= {"==": operator.eq, "!=": operator.ne}


def real_value(
    text: str, parameters: Mapping[str, Fraction], what: str
) -> tuple[Fraction, set[str]]:
    """Work out a formula in the parameters, and give the names in it too."""
    parser = Parser(text, [*parameters, *_ROUNDED], real=True)
    syntax = parser.parse()
    try:
        return _value(syntax, parameters), parser.names
    except ZeroDivisionError:
        cause = "divides by zero"
    except (decimal.Overflow, decimal.Underflow):
        cause = f"needs a number of over {limits.NUMBER_DIGITS.most:,} digits"
    except decimal.Inexact:
        cause = f"needs more than {_DIGITS.prec} significant digits"
    except (decimal.InvalidOperation, OverflowError):
        cause = "is not a real number"
    raise InputError(f"{what}, {quoted(text)}, {cause}")


def _value(syntax: Syntax, parameters: Mapping[str, Fraction]) -> Fraction:
    def of(part: Syntax) -> Fraction:
        return _value(part, parameters)

    kind = syntax.kind
    parts = syntax.parts
    if kind == "number":
        return Fraction(_DIGITS.create_decimal(syntax.word))
    if kind == "name" and syntax.word in parameters:
        return parameters[syntax.word]
    if kind in ("negate", "not"):
        return -of(parts[0]) if kind == "negate" else Fraction(not of(parts[0]))
    if kind == "if":
        pairs = zip(parts[::2], parts[1::2], strict=False)
        return of(next((value for value, test in pairs if of(test)), parts[-1]))
    if kind == "call" and syntax.word in _EXACT:
        return Fraction(_EXACT[syntax.word](*map(of, parts)))
    if kind == "call" and syntax.word not in parameters and len(parts) == 1:
        return _rounded(_ROUNDED[syntax.word], of(parts[0]))
    if kind != "chain" or "in" in syntax.operators or "not in" in syntax.operators:
        raise InputError("here a formula has only numbers, parameters, exp(…), log(…) and sqrt(…)")
    if syntax.operators[0] in _TESTS:
        tests = zip(syntax.operators, parts, parts[1:], strict=False)
        return Fraction(all(_TESTS[sign](of(left), of(right)) for sign, left, right in tests))
    result = of(parts[0])
    for sign, part in zip(syntax.operators, parts[1:], strict=True):
        if sign in ("and", "or"):
            result = of(part) if bool(result) == (sign == "and") else result
        else:
            result = (
                _power(result, of(part))
                if sign == "**"
                else Fraction(_EXACT[sign](result, of(part)))
            )
        if (
            max(abs(result.numerator), result.denominator).bit_length()
            > 8 * limits.NUMBER_DIGITS.most
        ):
            raise decimal.Overflow
    return result


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = max(abs(base.numerator), base.denominator).bit_length()
    if exponent.denominator == 1 and abs(exponent) * bits <= limits.NUMBER_DIGITS.most:
        return base**exponent.numerator
    return _rounded(_DIGITS.power, base, exponent)


def _rounded(function: Callable[..., decimal.Decimal], *arguments: Fraction) -> Fraction:
    result = function(*(_DIGITS.divide(each.numerator, each.denominator) for each in arguments))
    # As a probability, exp(-1e-70) must not become certain.
    neutral = 0 if function is _ROUNDED["log"] else 1
    if result == neutral and arguments[0] not in (0, 1):
        raise decimal.Inexact
    return Fraction(result)
