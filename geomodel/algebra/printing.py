"""SymPy expressions as text, with their terms in the order in which they were put together."""

import re
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

_SPREADSHEET_CHARACTERS = 8192
DOTS = sympy.Symbol(r"\cdots")


def latex(expression: Any) -> str:
    return str(sympy.latex(expression, order="none"))


class _Plain(StrPrinter):
    """Sums and products as they stand: SymPy's own printers reorder factors and bracket unevaluated signs."""

    times, power = "*", "**{}"

    def _print_Add(self, expr: Any, order: Any = None) -> str:
        first, *rest = (f"({self._print(term)})" if term.is_Add else self._print(term) for term in expr.args)
        return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in rest)

    def _print_Mul(self, expr: Any) -> str:
        factors, sign = list(expr.args), ""
        if factors[0].is_Number and factors[0] < 0:
            factors[0], sign = -factors[0], "-"
        above = [self._factor(f) for f in factors if f != 1 and not (f.is_Pow and f.exp == -1)]
        below = "".join(f"/{self._factor(f.base)}" for f in factors if f.is_Pow and f.exp == -1)
        return sign + self.times.join(above or ["1"]) + below

    def _print_Pow(self, expr: Any, rational: bool = False) -> str:
        return self._factor(expr.base) + self.power.format(expr.exp)

    def _factor(self, factor: Any) -> str:
        return f"({self._print(factor)})" if factor.is_Add else str(self._print(factor))


class _Spreadsheet(_Plain):
    power = "^{}"

    def _print_Symbol(self, expr: Any) -> str:
        return f"{'B' if expr.name[0] == 'g' else 'A'}{expr.name[1:] or 1}"


class _Typeset(_Plain):
    times, power = "\N{THIN SPACE}", "^{{{}}}"

    def _print_Symbol(self, expr: Any) -> str:
        return "⋯" if expr == DOTS else re.sub(r"(?<=\w)_?(\d+|i)$", r"_{\1}", expr.name)

    def _factor(self, factor: Any) -> str:
        return f"({factor})" if factor.is_Rational and not factor.is_Integer else super()._factor(factor)


def python(expression: Any) -> str:
    return str(_Plain().doprint(expression))


def spreadsheet(expression: Any) -> str | None:
    """None past the length that a cell takes. A spreadsheet reads -A1^2 as (-A1)^2, hence the leading 0."""
    text = str(_Spreadsheet().doprint(expression)).replace(" ", "")
    text = "=" + re.sub(r"(^|\()-", r"\g<1>0-", text)
    return text if len(text) <= _SPREADSHEET_CHARACTERS else None


def typeset(expression: Any) -> str:
    """Text with _{subscripts} and ^{superscripts}."""
    return str(_Typeset().doprint(expression))
