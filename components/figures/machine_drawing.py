"""The whole machine in one small picture, in which a wrong input is plain to see.

The end view and the side view share one scale and one crankshaft axis. The crank star and the
driveline are diagrams. Lengths are in metres.
"""

from base64 import b64encode
from cmath import rect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import cos, degrees, log, pi, sin, sqrt

from components.figures.svg_pen import Pen, clockwise, text_at
from studies.document.driveline_layout import throws_among
from studies.schema.driven_machine import FLYWHEEL
from studies.schema.study import Study

WIDTH, _CAPTION_LINE, _STAR_WIDTH, _STRIP_HEIGHT = 304, 17, 74, 38
_MOST_DRAWN = 20
"""Of cylinders in an end view, or of throws in a side view. More would only be a blur."""
_POSE = 0.9
"""The crank angle that is drawn, at which a rod stands clear of its crank."""
_STYLE = (
    "path,circle,rect{stroke-linecap:round;stroke-linejoin:round}"
    "text{font:14px 'Segoe UI',Roboto,Arial,sans-serif;fill:#46525f;text-anchor:middle}"
    ".lead{font-weight:650;fill:#1c2733}"
    ".liner{fill:#eef5fa;stroke:#7d8b98}.piston{fill:#0072b2}.rod{fill:none;stroke:#1c2733}"
    ".crank{fill:none;stroke:#d55e00}.pin{fill:#fff;stroke:#1c2733}.shaft{fill:none;stroke:#5b6875}"
    ".wheel{fill:#c9d2da;stroke:#7d8b98}.rim{fill:none;stroke:#c9d2da}"
    ".faint{fill:none;stroke:#c9d2da}.mass{fill:#5b6875}"
)


@dataclass(frozen=True)
class Drawing:
    svg: str
    alt: str

    @property
    def source(self) -> str:
        """For an image, which is one element of the page and can run no script."""
        return f"data:image/svg+xml;base64,{b64encode(self.svg.encode()).decode()}"


@dataclass(frozen=True)
class _Linkage:
    number: int
    place: float
    """Along the shaft: a position, or else a throw's number."""
    bore: float
    stroke: float
    rod: float
    offset: float
    tilt: float
    phase: float

    @property
    def axis(self) -> complex:
        return clockwise(self.tilt)

    @property
    def pin(self) -> complex:
        return self.stroke / 2 * clockwise(_POSE + self.tilt - self.phase)

    @property
    def travel(self) -> float:
        """Of the gudgeon pin, from the crankshaft along the cylinder's axis."""
        own = self.pin / self.axis
        return own.real + sqrt(max(self.rod**2 - (own.imag + self.offset) ** 2, 0))

    @property
    def skirt(self) -> float:
        """Half the piston's length."""
        return min(0.32 * self.bore, 0.3 * self.rod)

    @property
    def liner(self) -> tuple[float, float]:
        reach = self.stroke / 2 + self.skirt
        return self.rod - reach, self.rod + reach + 0.1 * self.stroke

    def at(self, along: float, across: float = 0.0) -> complex:
        return self.axis * complex(along, -self.offset - across)

    def box(self, low: float, high: float) -> list[complex]:
        half = self.bore / 2
        return [self.at(low, -half), self.at(high, -half), self.at(high, half), self.at(low, half)]


def machine_drawing(study: Study, caption: Sequence[str]) -> Drawing | None:
    """None where there is no cylinder, wheel or driveline to show."""
    linkages, has_line = _linkages(study), bool(study.driveline.masses)
    radius = float((study.wheel.radius if study.wheel else study.machine.flywheel.radius) or 0)
    if not (linkages or radius or has_line):
        return None
    parts, bottom = list[str](), 0
    if linkages or radius:
        bottom = (95 if has_line else 132) if linkages else 84
        arms = _arms(linkages)
        star = _STAR_WIDTH * (len(arms) > 1)
        parts += _views(study, linkages, radius, WIDTH - star, bottom)
        if star:
            parts += _crank_star(arms, complex(WIDTH - star / 2, bottom / 2 - 2))
    if has_line:
        height = _STRIP_HEIGHT if bottom else 2 * _STRIP_HEIGHT
        parts += _driveline(study, bottom, height)
        bottom += height
    for index, line in enumerate(caption):
        bottom += _CAPTION_LINE
        parts.append(text_at(complex(WIDTH / 2, bottom), line, "" if index else "lead"))
    size = f'width="{WIDTH}" height="{bottom + 5}" viewBox="0 0 {WIDTH} {bottom + 5}"'
    return Drawing(
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}><style>{_STYLE}</style>'
        f"{''.join(parts)}</svg>",
        ". ".join(["Drawing of the machine", *caption]),
    )


def _linkages(study: Study) -> list[_Linkage]:
    machine = study.machine
    places = study.positions if study.has_positions else machine.throws
    return [
        _Linkage(
            number,
            float(place),
            float(c.bore or c.stroke / 2),
            float(c.stroke),
            float(c.rod_length),
            float(c.offset),
            float(c.tilt),
            float(c.phase - machine.each_cylinder[0].phase),
        )
        for number, (c, place) in enumerate(zip(machine.each_cylinder, places, strict=True), 1)
        if c.stroke is not None and c.rod_length is not None
    ]


def _views(
    study: Study, linkages: list[_Linkage], radius: float, width: int, height: int
) -> Iterator[str]:
    reach = max([radius, *(0.62 * each.stroke for each in linkages)])
    outline = [reach * corner for corner in (1 + 1j, -1 - 1j)]
    outline += [corner for each in linkages for corner in each.box(*each.liner)]
    left, right = min(p.real for p in outline), max(p.real for p in outline)
    places = _places(linkages, study.has_positions)
    # Cylinders that lie flat are seen from above, since from the side one would hide the other.
    flat = all(abs(cos(each.tilt)) < 0.35 for each in linkages)
    heights = [p.imag for p in outline] + [p.real for p in outline if flat and places]
    low, high = min(heights), max(heights)
    bore = max((each.bore for each in linkages), default=0.0)
    length = max(places.values()) + 1.5 * bore + 0.3 * radius if places else 0.0
    gap = 14 * bool(places)
    scale = min((height - 17) / (high - low), (width - 12 - gap) / (right - left + length))
    start = (width - gap - scale * (right - left + length)) / 2
    axis = 13 + (height - 17 + scale * (high + low)) / 2
    yield from _end_view(Pen(complex(start - scale * left, axis), scale), linkages, radius)
    if places:
        pen = Pen(complex(start + scale * (right - left + 0.65 * bore) + gap, axis), scale)
        yield from _side_view(pen, linkages, places, radius, flat)


def _places(linkages: list[_Linkage], measured: bool) -> dict[float, float]:
    """Each throw's distance from the first, if a side view would show more than the end view."""
    places = sorted({each.place for each in linkages})
    if not 1 < len(places) <= _MOST_DRAWN:
        return {}
    pitch = 1.0 if measured else 1.25 * max(each.bore for each in linkages)
    return {place: (place - places[0]) * pitch for place in places}


def _end_view(pen: Pen, linkages: list[_Linkage], radius: float) -> Iterator[str]:
    if size := radius * pen.scale:
        for spoke in range(6):
            yield pen.path("rim", [0, rect(0.9 * radius, spoke * pi / 3)], 0.07 * size)
        yield pen.circle("rim", 0, 0.91 * size, 0.18 * size)
        yield pen.circle("shaft", 0, size, 0.7)
        yield pen.circle("wheel", 0, 0.15 * size)
    nearest = {(round(each.tilt, 3), each.bore, each.stroke): each for each in reversed(linkages)}
    shown = list(nearest.values())[-_MOST_DRAWN:]
    for each in shown:
        yield pen.path("liner", each.box(*each.liner), end="Z")
    for each in shown:
        yield pen.path("piston", each.box(each.travel - each.skirt, each.travel + each.skirt))
    for each in shown:
        thick = min(max(0.16 * min(each.bore, each.stroke) * pen.scale, 1), 5)
        yield pen.path("crank", [0, each.pin], 1.7 * thick)
        yield pen.path("rod", [each.pin, each.at(each.travel)], thick)
        for joint in (0, each.pin, each.at(each.travel)):
            yield pen.circle("pin", joint, 0.6 * thick, 0.7)


def _side_view(
    pen: Pen, linkages: list[_Linkage], places: dict[float, float], radius: float, flat: bool
) -> Iterator[str]:
    bore = max(each.bore for each in linkages)
    end = max(places.values()) + 0.85 * bore
    thick = min(max(0.13 * bore * pen.scale, 0.8), 4)
    yield pen.path("shaft", [-0.65 * bore, end + 0.2 * radius], 1.3 * thick)
    if radius:
        yield pen.block("wheel", end + 0.1 * radius, 0.2 * radius, -radius, radius)
    throws: dict[tuple[float, bool], list[int]] = {}
    for each in linkages:
        x, lean = places[each.place], sin(each.tilt) if flat else cos(each.tilt)
        numbers = throws.setdefault((x, lean > 0), [])
        numbers.append(each.number)
        if len(numbers) > 1:
            continue
        pin, web = each.pin.real if flat else each.pin.imag, 0.3 * bore
        piston = (lean * (each.travel + side * each.skirt) for side in (-1, 1))
        yield pen.block("liner", x, each.bore, *(lean * y for y in each.liner))
        yield pen.block("piston", x, each.bore, *piston)
        cheeks = [x - web, complex(x - web, pin), complex(x + web, pin), x + web]
        yield pen.path("crank", cheeks, 1.3 * thick)
        yield pen.path("rod", [complex(x, pin), complex(x, lean * each.travel)], thick)
    room = pen.scale * max(places.values()) / (len(places) - 1)
    for x in places.values():
        own = [each for each in linkages if places[each.place] == x]
        top = max(e.liner[1] * (sin(e.tilt) if flat else cos(e.tilt)) for e in own)
        label = ",".join(str(each.number) for each in own)
        if 7 * len(label) < room:
            yield text_at(pen.pixel(complex(x, max(top, own[0].stroke / 2))) - 3j, label)


def _arms(linkages: list[_Linkage]) -> dict[int, list[str]]:
    """The cylinders on each crank, by its degrees from the first, with the rotation."""
    arms: dict[int, list[str]] = {}
    for each in linkages:
        angle = round(degrees(each.tilt - each.phase - linkages[0].tilt + linkages[0].phase)) % 360
        arms.setdefault(angle, []).append(str(each.number))
    return arms


def _crank_star(arms: dict[int, list[str]], centre: complex) -> Iterator[str]:
    pen = Pen(centre, 15)
    yield pen.circle("faint", 0, pen.scale)
    tips = [clockwise(angle * pi / 180) for angle in arms]
    yield from (pen.path("crank", [0, tip], 2.2 if len(arms) <= 12 else 0.8) for tip in tips)
    if len(arms) <= 12:
        yield from (pen.circle("pin", tip, 2) for tip in tips)
        yield from (text_at(at, label) for at, label in _star_labels(arms, pen))
    yield pen.circle("pin", 0, 2.4)
    yield text_at(centre + 45j, "crank star")


def _star_labels(arms: dict[int, list[str]], pen: Pen) -> list[tuple[complex, str]]:
    """Each crank's cylinders, or in a crowd its first. A label that covers another is left out."""
    for is_crowded in (False, True):
        placed: list[tuple[complex, str]] = []
        for angle, numbers in arms.items():
            whole = ",".join(numbers) if len(numbers) < 3 else f"{numbers[0]}…"
            label = numbers[0] if is_crowded else whole
            tip = clockwise(angle * pi / 180)
            at = pen.pixel(1.62 * tip) + 5j
            if _width(label) > 18 and abs(tip.real) > 0.7:  # Beside the star there is no room.
                at = pen.pixel(1.4 * tip) + (16j if tip.imag < -0.1 else -5j)
            if all(
                abs((at - there).imag) >= 11
                or abs((at - there).real) >= (_width(label) + _width(other)) / 2 + 2
                for there, other in placed
            ):
                placed.append((at, label))
        if len(placed) == len(arms):
            break
    return placed


def _width(label: str) -> int:
    """In pixels."""
    return sum({",": 4, "…": 14}.get(letter, 8) for letter in label)


def _driveline(study: Study, top: int, height: int) -> Iterator[str]:
    """From the engine to the load. A disc's height goes with the logarithm of its inertia."""
    line, seats = study.driveline, {each.on for each in study.machine.each_cylinder}
    parents, branch = line.towards_flywheel, {FLYWHEEL: FLYWHEEL}
    for name, parent in parents.items():
        branch[name] = name if parent == FLYWHEEL else branch[parent]
    engine = {branch[seat] for seat in (*seats, *throws_among(line.names))}
    columns, lanes, taken = {FLYWHEEL: 0}, {FLYWHEEL: 0}, {(0, 0)}
    for name, parent in parents.items():
        columns[name] = column = columns[parent] + (-1 if branch[name] in engine else 1)
        lane = lanes[parent]
        while (column, lane) in taken:
            lane += 1
        lanes[name] = lane
        taken.add((column, lane))
    first, last = min(columns.values()), max(columns.values())
    step, lane_height = (
        min((WIDTH - 44) / (last - first), 90),
        (height - 13) / (max(lanes.values()) + 1),
    )
    pen = Pen(complex(WIDTH / 2 - step * (first + last) / 2, top + 1 + lane_height / 2), 1)
    at = {name: complex(step * columns[name], -lane_height * lanes[name]) for name in columns}
    inertias = {FLYWHEEL: study.machine.flywheel.inertia} | {
        mass.name: mass.whole_inertia for mass in line.masses
    }
    largest = float(max(inertias.values())) or 1.0
    for name, parent in parents.items():
        yield pen.path("shaft", [at[parent], at[name]], 1.5)
    for name, point in at.items():
        half = lane_height * max(0.48 + 0.05 * log(max(inertias[name] / largest, 1e-9)), 0.1)
        style = "wheel" if name == FLYWHEEL else "piston" if name in seats else "mass"
        yield pen.block(style, point.real, min(0.6 * step, 7), point.imag - half, point.imag + half)
    ends = {columns[name]: name for name in reversed(columns)}
    labelled: list[float] = []
    for column in (last, first, 0):
        name, x = ends[column], pen.pixel(step * column).real
        label = name if len(name) <= 12 else f"{name[:11]}…"
        x = min(max(x, 4 * len(label)), WIDTH - 4 * len(label))
        if all(abs(x - other) > 40 + 4 * len(label) for other in labelled):
            labelled.append(x)
            yield text_at(complex(x, top + height - 2), label)
