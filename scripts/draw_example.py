"""Write the example that is traced on a plan: its drawing, an A3 sheet at 1:100, and its design.

Both come from the one description below, in metres from the inside of the building's south-west corner.
"""

import hashlib
import json
import math
from pathlib import Path

import shapely

from ductnoise.files.plans.one_page import one_page_pdf

TARGET = Path(__file__).parent.parent / "ductnoise" / "examples" / "traced-floor"
WIDTH_PT, HEIGHT_PT, ORIGIN = 1191, 842, (100, 250)
METRES_PER_POINT = 100 * 0.0254 / 72
LENGTH, DEPTH, CEILING, DUCT_LEVEL, FLOOR = 27, 14.4, 2.7, 3.1, 4.2
FINISHES = [0.12, 0.16, 0.2, 0.26, 0.3, 0.32, 0.32, 0.3]


def rectangle(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


# Name, outline, criterion (none for a room that is only drawn) and where its name is written.
ROOMS = {
    "plant": ("Plant", rectangle(0, 8.7, 4.8, DEPTH), None, (2.58, 12)),
    "boardroom": ("Boardroom", rectangle(5.1, 8.7, 12, DEPTH), "NC-30", (6.5, 9.4)),
    "meeting": ("Meeting room", rectangle(12.15, 8.7, 16.5, DEPTH), "NC-35", (14.3, 13.9)),
    "director": ("Director's office", rectangle(16.65, 8.7, 21, DEPTH), "NC-30", (18.8, 13.9)),
    "training": ("Training room", rectangle(21.15, 8.7, LENGTH, DEPTH), "NC-35", (24.1, 13.9)),
    "corridor": ("Corridor", rectangle(0, 6.15, LENGTH, 8.55), "NC-45", (25.8, 6.9)),
    "stair": ("Stair", rectangle(0, 0, 4.8, 6), None, (2.4, 5.2)),
    "reception": ("Reception", rectangle(5.1, 0, 11, 6), "NC-40", (9.6, 0.7)),
    "office": ("Open office", [[11.15, 0], [23.4, 0], [23.4, 3.15], [27, 3.15], [27, 6], [11.15, 6]], "NC-40", (25.3, 4.6)),
    "store": ("Store", rectangle(23.55, 0, LENGTH, 3), None, (25.3, 1.3)),
}  # fmt: skip
# The hinge, and the directions in degrees of the leaf when it is shut and when it is open.
DOORS = [
    *(((x, 8.7), 180, 90) for x in (11.8, 16.3, 20.8, 26.8)),
    *(((x, 6), 0, 270) for x in (0.3, 5.4, 11.4)),
    ((0.1, 8.7), 0, 90),
    ((23.8, 3), 0, 270),
]
TABLES = [(6.3, 12.6, 10.8, 13.7), (17.1, 12.2, 18.1, 13.5), (5.6, 0.9, 7.9, 1.6)]
TABLES += [(x, y, x + 1.5, y + 0.7) for x in (12, 13.5, 16, 17.5, 20, 21.5) for y in (0.5, 1.2)]


class Run:
    """Follows a duct along the plan, adding elements as it goes."""

    def __init__(self, system, point, after=None):
        self.system, self.point, self.after = system, list(point), after

    def add(self, prefix, kind, **fields):
        number = NUMBERS[prefix] = NUMBERS.get(prefix, 0) + 1
        element = {"id": f"{prefix}-{number}", "kind": kind}
        if self.system and self.system[-1]["id"] != self.after:
            element["after"] = self.after
        if not {"route_m", "position_m"} & fields.keys():
            fields["point_m"] = [*self.point, FLOOR + DUCT_LEVEL]
        self.system.append(element | fields)
        self.after = element["id"]
        return self

    def to(self, x, y, size=None, kind="duct", **fields):
        """`size` is a width and a height, or a diameter, in millimetres."""
        self.size = size or self.size
        if size:
            names = ("width_mm", "height_mm") if len(size) == 2 else ("diameter_mm",)
            fields = dict(zip(names, size, strict=True)) | fields
        DUCTS.append((self.point, [x, y], self.size, bool(size), kind))
        route = [[*self.point, FLOOR + DUCT_LEVEL], [x, y, FLOOR + DUCT_LEVEL]]
        self.point = [x, y]
        prefix = "FX" if kind == "flex" else "SD" if self.system is SUPPLY else "RD"
        return self.add(prefix, kind, **fields, route_m=route)

    def silencer(self, length_m, loss_db, noise_db, drop_pa):
        """Centred a half length further on, in the direction of the last duct."""
        start, end = DUCTS[-1][:2]
        step = [(b - a) / math.dist(start, end) * length_m / 2 for a, b in zip(start, end, strict=True)]
        self.point = [round(a + b, 3) for a, b in zip(end, step, strict=True)]
        figures = {"attenuation_db": loss_db, "generated_lw_db": noise_db, "pressure_drop_pa": drop_pa}
        self.add(
            "SIL", "silencer", length_m=length_m, **figures, model=f"Splitter, {length_m} m (example data)"
        )
        self.point = [round(a + 2 * b, 3) for a, b in zip(end, step, strict=True)]
        DUCTS.append((end, self.point, self.size, False, "duct"))
        return self

    def outlet(self, room, flow_m3h):
        supplies = self.system is SUPPLY
        kind = "square_diffuser" if supplies else "return_bar_grille"
        fields = {
            "room": room,
            "flow_m3h": flow_m3h,
            "terminal_type": kind,
            "position_m": [*self.point, CEILING],
        }
        self.add("D" if supplies else "G", "terminal", **fields)

    def branch(self):
        self.add("BR", "branch")
        return self.leg()

    def leg(self):
        return Run(self.system, self.point, self.after)


SUPPLY, RETURN, DUCTS, LABELS, NUMBERS = [], [], [], [], {}


def pair_of_outlets(run, room, flow_m3h, apart_m, diameter_mm):
    x, y = run.point
    run.add("BR", "branch")
    for side in (-1, 1):
        run.leg().to(round(x + side * apart_m / 2, 2), y, (diameter_mm,), "flex").outlet(room, flow_m3h)


def lay_ducts():
    main = Run(SUPPLY, (3.5, 13.3))
    main.add(
        "SF", "fan", width_mm=700, height_mm=500, lw_db=[91, 92, 89, 85, 81, 76, 70, 64], equipment="AHU-1"
    )
    main.size = (700, 500)
    main.to(3.5, 11.2).silencer(1.2, [5, 8, 15, 23, 28, 25, 18, 12], [47, 43, 40, 38, 36, 33, 28, 22], 31)
    main.to(3.5, 7.9).add("EL", "elbow", style="radiused").to(8, 7.9, (700, 500))
    main.branch().to(8, 4.2, (300, 250)).to(8, 2.8, (300,), "flex").outlet("reception", 500)
    leg = main.to(9, 7.9).branch().to(9, 11.4, (400, 250))
    pair_of_outlets(leg, "boardroom", 380, 2.4, 275)
    main.to(14.3, 7.9, (600, 450)).branch().to(14.3, 10, (250, 200), lining_mm=25).to(
        14.3, 11.4, (250,), "flex"
    ).outlet("meeting", 350)
    pair_of_outlets(main.to(15, 7.9).branch().to(15, 3.6, (400, 250)), "office", 450, 3, 275)
    main.to(18.8, 7.9, (450, 350)).branch().to(18.8, 10, (250, 200), lining_mm=25).to(
        18.8, 11.4, (250,), "flex"
    ).outlet("director", 250)
    pair_of_outlets(main.to(21, 7.9).branch().to(21, 3.6, (400, 250)), "office", 450, 3, 275)
    main.to(24, 7.9, (350, 250)).add("EL", "elbow", style="radiused").to(24, 11.4)
    pair_of_outlets(main, "training", 370, 2.8, 275)
    for branch in (each for each in SUPPLY if each["kind"] == "branch"):
        onward = [e for e in SUPPLY if e.get("after") == branch["id"] and e["kind"] == "duct"]
        branch |= {"through": onward[0]["id"]} if onward else {}

    back = Run(RETURN, (1.7, 13.3))
    back.add(
        "RF", "fan", width_mm=700, height_mm=500, lw_db=[80, 79, 77, 74, 71, 67, 62, 56], equipment="AHU-1"
    )
    back.size = (700, 500)
    back.to(1.7, 11.2).silencer(1.2, [5, 9, 16, 24, 28, 25, 18, 12], [44, 41, 39, 37, 36, 33, 28, 22], 27)
    back.to(1.7, 6.85).add("EL", "elbow", style="radiused").to(6.6, 6.85, (800, 600)).outlet("corridor", 4000)


class Sheet:
    def __init__(self):
        self.steps = ["1 j"]

    @staticmethod
    def at(point):
        return ORIGIN[0] + point[0] / METRES_PER_POINT, ORIGIN[1] + point[1] / METRES_PER_POINT

    def draw(self, shape, width=0.35, grey=0, fill=None, dash="", on_paper=False):
        path = ""
        for part in shapely.get_parts(shape):
            for line in shapely.get_rings(part) if part.geom_type == "Polygon" else [part]:
                points = [point if on_paper else self.at(point) for point in line.simplify(1e-4).coords]
                path += " ".join(f"{u:.2f} {v:.2f} {'l' if k else 'm'}" for k, (u, v) in enumerate(points))
                path += " h " if line.is_closed else " "
        self.steps.append(
            f"{width} w {grey} G {fill or 0} g [{dash}] 0 d {path}{'S' if fill is None else 'B*'}"
        )

    def write(self, point, text, size=5.5, grey=0, turned=False, centred=True, on_paper=False):
        u, v = point if on_paper else self.at(point)
        back = 0.3 * size * len(text) * centred
        place = f"0 1 -1 0 {u:.2f} {v - back:.2f}" if turned else f"1 0 0 1 {u - back:.2f} {v:.2f}"
        self.steps.append(f"{grey} g BT /F1 {size} Tf {place} Tm <{text.encode('cp1252').hex()}> Tj ET")


def towards(point, angle_deg, length):
    return point[0] + length * math.cos(math.radians(angle_deg)), point[1] + length * math.sin(
        math.radians(angle_deg)
    )


def draw_building(sheet):
    grid = [
        (name, (x, -1.4), (x, DEPTH + 1.6))
        for name, x in zip("12345", (-0.15, 4.95, 12.07, 21.07, 27.15), strict=True)
    ]
    grid += [
        (name, (LENGTH + 0.9, y), (-1.7, y)) for name, y in zip("ABC", (-0.15, 6.07, 14.55), strict=True)
    ]
    for name, start, end in grid:
        bubble = shapely.Point(end).buffer(0.35)
        sheet.draw(shapely.LineString([start, end]), 0.25, 0.6, dash="14 3 2 3")
        sheet.draw(bubble, grey=0.4, fill=1)
        sheet.write((end[0], end[1] - 0.11), name, 9, 0.3)
    walls = shapely.box(-0.3, -0.3, LENGTH + 0.3, DEPTH + 0.3)
    for name, outline, _criterion, place in ROOMS.values():
        walls -= shapely.Polygon(outline)
        sheet.write(place, name.upper(), 7, 0.25)
    for hinge, shut, opened in DOORS:
        walls -= shapely.LineString([hinge, towards(hinge, shut, 0.9)]).buffer(0.16, cap_style="flat")
        swing = [towards(hinge, shut + ((opened - shut + 180) % 360 - 180) * k / 8, 0.9) for k in range(9)]
        sheet.draw(shapely.LineString([*swing, hinge]), grey=0.45)
    windows = [(x, DEPTH) for x in (5.6, 8.6, 12.9, 17.4, 21.6, 24.2)] + [
        (x, -0.3) for x in (5.6, 8.2, 12.4, 15.2, 18)
    ]
    for x, y in windows:
        walls -= shapely.box(x, y, x + 2.3, y + 0.3)
        sheet.draw(
            shapely.MultiLineString([[(x, y + up), (x + 2.3, y + up)] for up in (0, 0.12, 0.18, 0.3)]),
            0.25,
            0.45,
        )
    sheet.draw(walls, 0.6, 0.35, fill=0.82)
    treads = [shapely.box(x, 1.4 + 0.28 * k, x + 1.6, 1.68 + 0.28 * k) for x in (0.6, 2.6) for k in range(11)]
    for shape in [*treads, *(shapely.box(*table) for table in TABLES)]:
        sheet.draw(shape, 0.25, 0.6)


def draw_ducts(sheet):
    shapes = {"duct": [], "flex": []}
    for start, end, size, is_labelled, kind in DUCTS:
        shapes[kind].append(shapely.LineString([start, end]).buffer(size[0] / 2000, cap_style="flat"))
        is_upright, aside = start[0] == end[0], size[0] / 2000 + 0.08
        x, y = (
            a + (0.68 if is_upright and kind == "duct" else 0.45) * (b - a)
            for a, b in zip(start, end, strict=True)
        )
        if is_labelled:
            label = "x".join(map(str, size)) if len(size) == 2 else f"ø{size[0]}"
            place = (
                (x - aside, y)
                if is_upright
                else (x, y + aside)
                if kind == "flex"
                else (x - 0.1, y - aside - 0.14)
            )
            LABELS.append((place, label, is_upright))
    for element in SUPPLY + RETURN:
        if element["kind"] == "elbow":  # the outer corner, where two flat ends leave a gap
            point = shapely.Point(element["point_m"][:2])
            width = min(each[2][0] for each in DUCTS if each[1] == element["point_m"][:2])
            shapes["duct"].append(point.buffer(width / 2000))
    sheet.draw(shapely.union_all(shapes["flex"]), 0.5, fill=1, dash="1.5 1")
    sheet.draw(shapely.union_all(shapes["duct"]), 0.7, fill=1)
    sheet.draw(shapely.box(0.9, 13.3, 4.3, 14.2), 0.9, fill=1)
    sheet.write((2.6, 13.7), "AHU-1", 7)
    for element in SUPPLY + RETURN:
        x, y, _z = element.get("position_m") or element.get("point_m") or (0, 0, 0)
        if element["kind"] == "terminal":
            half = 0.3 if element["id"].startswith("D") else 0.5
            corners = rectangle(x - half, y - half, x + half, y + half)
            sheet.draw(shapely.Polygon(corners), 0.7, fill=1)
            sheet.draw(shapely.MultiLineString([corners[::2], corners[1::2]][: 2 if half < 0.5 else 1]))
            LABELS.append(
                (
                    (x, y + (0.42 if y > 8 else -0.56)) if half < 0.5 else (x + 2.3, y - 0.07),
                    f"{element['flow_m3h']} m³/h",
                    False,
                )
            )
        elif element["kind"] == "silencer":
            half = element["length_m"] / 2
            sheet.draw(shapely.box(x - 0.42, y - half, x + 0.42, y + half), 0.7, fill=1)
            sheet.draw(
                shapely.MultiLineString(
                    [[(x + k, y - half), (x + k, y + half)] for k in (-0.25, -0.08, 0.08, 0.25)]
                )
            )
    for place, text, is_upright in LABELS:
        sheet.write(place, text, turned=is_upright)


NOTES = [
    "1. DUCT SIZES ARE CLEAR INSIDE, IN mm.",
    f"2. DUCTS RUN {DUCT_LEVEL * 1000:.0f} ABOVE THE FLOOR.",
    f"3. CEILINGS ARE {CEILING * 1000:.0f} ABOVE THE FLOOR.",
    "4. FLEXIBLE DUCT IS SHOWN DASHED.",
]
TITLES = [
    ("PROJECT", "EXAMPLE OFFICES (INVENTED)"),
    ("TITLE", "LEVEL 2 DUCTWORK"),
    ("DRAWING", "M-102"),
    ("", "SCALE 1:100 @ A3"),
]


def draw_frame(sheet):
    sheet.draw(shapely.box(20, 20, WIDTH_PT - 20, HEIGHT_PT - 20), 1.2, on_paper=True)
    for k, (caption, text) in enumerate(reversed(TITLES)):
        sheet.draw(shapely.box(931, 20 + 30 * k, WIDTH_PT - 20, 50 + 30 * k), 0.6, on_paper=True)
        sheet.write((937, 42 + 30 * k), caption, 5, 0.3, centred=False, on_paper=True)
        sheet.write((937, 28 + 30 * k), text, 11, centred=False, on_paper=True)
    for k, text in enumerate(["NOTES", *NOTES]):
        sheet.write((40, 100 - 13 * k), text, 8, centred=False, on_paper=True)
    sheet.draw(shapely.Polygon([(880, 45), (890, 85), (900, 45), (890, 55)]), fill=0, on_paper=True)
    sheet.write((889, 90), "N", 11, on_paper=True)


def design(digest):
    rooms = [
        {
            "id": key,
            "name": name,
            "storey": "L2",
            "outline_m": outline,
            "height_m": CEILING,
            "absorption": FINISHES,
            "criterion": criterion,
        }
        for key, (name, outline, criterion, _place) in ROOMS.items()
        if criterion
    ]
    sheet = {
        "drawing": digest,
        "file_name": f"{TARGET.name}.pdf",
        "page": 1,
        "metres_per_unit": METRES_PER_POINT,
    }
    return {
        "format": "ductnoise/1",
        "name": "Example: floor traced on a plan",
        "note": "An invented job. The fan and silencer figures are typical values, not any maker's.",
        "storeys": [
            {"id": "L2", "name": "Level 2", "elevation_m": FLOOR, "sheet": sheet | {"origin": ORIGIN}}
        ],
        "systems": [
            {"id": "SA-1", "name": "Supply air", "airflow": "supply", "elements": SUPPLY},
            {"id": "RA-1", "name": "Return air", "airflow": "return", "elements": RETURN},
        ],
        "rooms": rooms,
    }


def laid_out(value, indent=""):
    """As JSON, with each element and room on a line."""
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + laid_out(each, inner) for each in value) + f"\n{indent}]"
    if isinstance(value, dict) and {"systems", "elements"} & value.keys():
        lines = (f'{inner}"{key}": {laid_out(each, inner)}' for key, each in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return json.dumps(value)


def main():
    lay_ducts()
    sheet = Sheet()
    for draw in (draw_building, draw_ducts, draw_frame):
        draw(sheet)
    font = "/F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    pdf = one_page_pdf(WIDTH_PT, HEIGHT_PT, "\n".join(sheet.steps), fonts=font)
    TARGET.with_suffix(".pdf").write_bytes(pdf)
    text = laid_out(design(hashlib.sha256(pdf).hexdigest())) + "\n"
    TARGET.with_suffix(".json").write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
