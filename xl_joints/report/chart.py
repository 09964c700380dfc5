"""The utilisations of a list of joints, as level bars: the worst first, each in its verdict's colour."""

from collections.abc import Sequence

from markupsafe import Markup

from xl_joints.sheets.charts import BAR_COLOURS

from .figures import figure

MOST_BARS = 20
_ROW, _LABELS, _BARS, _WORDS = 15, 270, 290, 125  # in pixels
_LONGEST_LABEL = 46
_BAR = Markup(
    '<text x="{left}" y="{base}" text-anchor="end">{label}</text>'
    '<rect x="{start}" y="{top}" width="{length:.1f}" height="11" fill="#{colour}"/>'
    '<text x="{right}" y="{base}">{used} {verdict}</text>'
)


def utilisation_chart(joints: Sequence[tuple[str, float, str]]) -> Markup:
    """Each joint is its label, its utilisation and its verdict. Beyond 3, a bar is cut short."""
    scale = _BARS / min(3.0, max(1.2, *(used for _, used, _ in joints)))
    height, limit, bars = _ROW * len(joints), _LABELS + scale, Markup()
    for place, (label, used, verdict) in enumerate(joints):
        length, top = min(used * scale, _BARS), place * _ROW
        label = label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
        bars += _BAR.format(
            left=_LABELS - 5, start=_LABELS, right=_LABELS + _BARS + 6, top=top + 2, base=top + 12, length=length,
            label=label, used=figure(used, 3), verdict=verdict, colour=BAR_COLOURS.get(verdict, "7B8794"),
        )  # fmt: skip
    return Markup(
        f'<svg class="bars" role="img" width="{_LABELS + _BARS + _WORDS}" height="{height + 20}">{bars}'
        f'<line x1="{limit:.1f}" x2="{limit:.1f}" y1="0" y2="{height + 4}" stroke="#1f2933" stroke-dasharray="3 2"/>'
        f'<text x="{limit:.1f}" y="{height + 15}" text-anchor="middle">utilisation 1, the limit</text></svg>'
    )
