"""A sheet to draw on. It styles by attributes, which a strict content security policy allows."""

from collections.abc import Iterable, Sequence
from html import escape

from ductnoise.drawings.text import printable

Point = Sequence[float]

INK, MUTED, RULE, TINT, PAPER = "#000", "#555", "#aaa", "#ddd", "#fff"
SMALL_PT = 6.5
_rectangle = 'x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"'.format


def line(points: Iterable[Point], *, closed: bool = False) -> str:
    """Path data through the points."""
    data = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return data and f"M{data}{'Z' if closed else ''}"


def circle(x: float, y: float, radius: float) -> str:
    arc = f"a{radius:g} {radius:g} 0 1 0"
    return f"M{x - radius:.1f} {y:.1f}{arc} {2 * radius:g} 0{arc} {-2 * radius:g} 0Z"


def box(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:.1f} {y:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}Z"


def round_step(at_least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that will do."""
    steps = (digit * 10.0**power for power in range(-3, 9) for digit in (1, 2, 5))
    return next((step for step in steps if step >= at_least), at_least)


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []

    def path(
        self,
        data: str,
        *,
        stroke: str = INK,
        width: float = 0.6,
        fill: str = "none",
        dash: str = "",
        transform: str = "",
        opacity: float = 1,
    ) -> None:
        if data:
            extra = f' stroke-dasharray="{dash}"' * bool(dash) + f' transform="{transform}"' * bool(transform)
            extra += f' fill-opacity="{opacity:g}" stroke-opacity="{opacity:g}"' * (opacity < 1)
            self._shapes.append(
                f'<path d="{data}" fill="{fill}" stroke="{stroke}" stroke-width="{width:g}"{extra}/>'
            )

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        anchor: str = "middle",
        size: float = SMALL_PT,
        bold: bool = False,
        fill: str = INK,
    ) -> None:
        weight = ' font-weight="bold"' * bold
        self._shapes.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size:g}" fill="{fill}"{weight}>'
            f"{escape(printable(text))}</text>"
        )

    def picture(self, address: str, place: Sequence[float], opacity: float = 1) -> None:
        """`place` is x, y, width and height."""
        self._shapes.append(
            f'<image href="{escape(address)}" {_rectangle(*place)} opacity="{opacity:g}" preserveAspectRatio="none"/>'
        )

    def image(self, address: str, place: Sequence[float], window: Sequence[float], opacity: float) -> None:
        """A picture of which only what lies in the window shows."""
        self._shapes.append(
            f'<clipPath id="window"><rect {_rectangle(*window)}/></clipPath><g clip-path="url(#window)">'
        )
        self.picture(address, place, opacity)
        self._shapes.append("</g>")

    def svg(self, width: float, height: float, title: str, scale: float = 1) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{scale * width:.0f}pt" height="{scale * height:.0f}pt" '
            f'viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(printable(title))}" '
            'font-family="Noto Sans JP, sans-serif" fill-rule="evenodd" stroke-linejoin="round">'
            f"{''.join(self._shapes)}</svg>"
        )
