"""Equations as MathML, which browsers set by themselves."""

import re

from markupsafe import Markup, escape

from xl_joints.core.notation import Notation, Written
from xl_joints.core.working import Step, Working

_GREEK = {"delta": "δ", "tau": "τ", "gamma": "γ"}


class _MathML(Notation):
    def __init__(self, working: Working) -> None:
        super().__init__(working)
        self._fractions: dict[str, tuple[Written, Written]] = {}

    def name(self, name: str) -> str:
        indexed = re.fullmatch(r"(u|n|gamma)_(.+)|([A-Za-zα])(\d+|b)|(.+)\[(\d+)\]", name)
        if indexed:
            base, index = filter(None, indexed.groups())
            return f"<msub>{self.name(base)}<mtext>{escape(index)}</mtext></msub>"
        return f"<mi>{escape(_GREEK.get(name, name))}</mi>"

    def words(self, text: str) -> str:
        return f"<mtext>{escape(text)}</mtext>"

    def numeral(self, text: str) -> str:
        return f"<mn>{text}</mn>"

    def infix(self, sign: str, left: str, right: str) -> str:
        return f"<mrow>{left}<mo>{escape(sign)}</mo>{right}</mrow>"

    def row(self, *parts: str) -> str:
        return "<mrow>" + '<mspace width="0.4em"/>'.join(parts) + "</mrow>"

    def bracket(self, text: str, marks: str = "()") -> str:
        return f"<mrow><mo>{marks[0]}</mo>{text}<mo>{marks[1]}</mo></mrow>"

    def quotient(self, above: Written, below: Written) -> Written:
        """a/b/c becomes a over b·c: of two bars as long as each other, no reader can tell which divides first."""
        if above.text in self._fractions:
            above, first = self._fractions[above.text]
            below = self._operation("*", (), [first, below])
        text = f"<mfrac><mrow>{above.text}</mrow><mrow>{below.text}</mrow></mfrac>"
        self._fractions[text] = above, below
        return super().quotient(above, below)._replace(text=text)

    def power(self, base: str, exponent: int) -> str:
        return f"<msup>{base}<mn>{exponent}</mn></msup>"

    def root(self, text: str, degree: int) -> str:
        return f"<msqrt>{text}</msqrt>" if degree == 2 else f"<mroot><mrow>{text}</mrow><mn>{degree}</mn></mroot>"

    def function(self, name: str, arguments: list[str]) -> str:
        return f"<mrow><mi>{name}</mi>{self.bracket('<mo>,</mo>'.join(arguments))}</mrow>"


def _fits_a_line(text: str) -> bool:
    """A browser cannot break MathML into lines, so a longer equation stays plain text. Fractions save room."""
    return len(text) <= 62 + 5 * min(text.count("/"), 5)


def typeset(working: Working, step: Step) -> tuple[Markup, Markup]:
    """The equation in symbols, and its right-hand side in numbers."""
    plain, mathml = Notation(working), _MathML(working)
    first, second = (
        Markup(f'<math displaystyle="true">{set_out(step)}</math>') if _fits_a_line(text) else escape(text)
        for text, set_out in ((plain.in_symbols(step), mathml.in_symbols), (plain.in_numbers(step), mathml.in_numbers))
    )
    return first, second
