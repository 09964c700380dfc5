"""Native charts. Their data stands to the right of the printed page."""

from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.drawing.text import Font as DrawingFont
from openpyxl.worksheet.worksheet import Worksheet

from xl_joints.xlsx.addresses import Area

from .model import Curve
from .style import NAVY, RED

HEIGHT_CM = 5.6


def _lettering(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=bold, latin=DrawingFont(typeface="Arial"))


def _small_text() -> RichText:
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_lettering(8)), endParaRPr=_lettering(8))])


def _titled(owner: Any, text: str, size: int, bold: bool = False) -> None:
    owner.title = text
    owner.title.overlay = False
    paragraph = owner.title.tx.rich.p[0]
    paragraph.pPr = ParagraphProperties(defRPr=_lettering(size, bold))
    paragraph.r[0].rPr = _lettering(size, bold)


def _finish(chart: Any, title: str, y_title: str, width_cm: float) -> None:
    chart.width, chart.height, chart.roundedCorners, chart.varyColors = width_cm, HEIGHT_CM, False, False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    _titled(chart, title, 9, bold=True)
    _titled(chart.y_axis, y_title, 8)
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.txPr, axis.tickLblPos, axis.number_format = False, _small_text(), "low", "General"
        axis.majorGridlines = axis.majorGridlines if axis is chart.y_axis else None
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D9DEE4"))


def _column(sheet: Worksheet, data: Area, offset: int, with_heading: bool = True) -> Reference:
    return Reference(sheet, data.left + offset, data.top + (not with_heading), data.left + offset, data.bottom)


def _line(series: Any, colour: str) -> None:
    series.marker.symbol, series.smooth = "none", False
    series.graphicalProperties.line = LineProperties(solidFill=colour, w=19_000)


def curve_chart(sheet: Worksheet, curve: Curve, data: Area, width_cm: float) -> Any:
    """`data` has a heading row; x is its first column."""
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for offset in range(1, data.width):
        series = Series(_column(sheet, data, offset), _column(sheet, data, 0, False), title_from_data=True)
        _line(series, RED if offset == 2 and not curve.mirrored else NAVY)
        chart.series.append(series)
    _finish(chart, curve.title, curve.y_title, width_cm)
    _titled(chart.x_axis, curve.x_title, 8)
    chart.x_axis.axPos = "b"
    chart.legend.txPr, chart.legend.overlay = _small_text(), False
    if curve.mirrored or len(curve.series) == 1:
        chart.legend = None
    return chart


def utilisation_chart(sheet: Worksheet, data: Area, width_cm: float) -> Any:
    """The columns of `data` are the mode, its utilisation if it holds, the same if it fails, and the limit."""
    chart: Any = BarChart(grouping="stacked", overlap=100, gapWidth=70)
    limit: Any = LineChart()
    for offset, colour in ((1, NAVY), (2, RED)):
        chart.add_data(_column(sheet, data, offset), titles_from_data=True)
        chart.series[-1].graphicalProperties.solidFill = colour
    limit.add_data(_column(sheet, data, 3), titles_from_data=True)
    _line(limit.series[0], "1F2933")
    if data.height == 2:  # one point makes no line
        limit.series[0].marker = Marker("dash", 24, GraphicalProperties(solidFill="1F2933"))
    for each in (chart, limit):
        each.set_categories(_column(sheet, data, 0, False))
    _finish(chart, "Utilisation by failure mode; the line is the limit", "utilisation", width_cm)
    chart.x_axis.axPos, chart.y_axis.scaling.min, chart.legend, limit.varyColors = "b", 0, None, False
    limit.y_axis = chart.y_axis
    limit.x_axis = chart.x_axis
    chart += limit
    return chart
