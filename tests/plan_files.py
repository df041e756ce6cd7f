"""Drawings of one small office, written for the tests: an A3 PDF at 1:50, a DXF in millimetres and a scan.

The building's coordinates are metres from the inside of the office's south-west corner. Ducts are drawn as two
lines, `width_m` apart, about their centre lines.
"""

import io
from itertools import pairwise

from pypdf import PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject, RectangleObject

WIDTH_PT, HEIGHT_PT = 1190.55, 841.89
RATIO = 50
METRES_PER_UNIT = RATIO * 0.0254 / 72
ORIGIN = (150, 250)
WALL_M = 0.2

ROOMS = {
    "OFFICE": [(0, 0), (8, 0), (8, 6), (0, 6)],
    "MEETING ROOM": [(8.2, 0), (13.2, 0), (13.2, 6), (8.2, 6)],
}
FAN = (-1.5, 4.5)
# Centre line, width in metres and label. The main turns a corner, and the branch leaves it.
DUCTS = {
    "main": ([(-1, 4.5), (11, 4.5), (11, 2)], 0.4, "400x300"),
    "branch": ([(4, 4.5), (4, 2)], 0.25, "ø250"),
}
OUTLETS = [((4, 2), "400 m³/h"), ((11, 2), "600 m³/h")]
# What the revised drawing changes: the branch and its outlet move east by this much.
MOVED_M = 2


def sheet_point(x_m, y_m, shift=(0, 0)):
    return [ORIGIN[0] + shift[0] + x_m / METRES_PER_UNIT, ORIGIN[1] + shift[1] + y_m / METRES_PER_UNIT]


def _square(x, y, half):
    return [(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)]


def _beside(route, offset):
    """A line beside a route whose corners are square."""
    normals = []
    for (x0, y0), (x1, y1) in pairwise(route):
        length = abs(x1 - x0) + abs(y1 - y0)
        normals.append(((y0 - y1) / length, (x1 - x0) / length))
    around = [normals[max(index - 1, 0) : index + 1] for index in range(len(route))]
    return [
        (x + offset * sum(n[0] for n in near), y + offset * sum(n[1] for n in near))
        for (x, y), near in zip(route, around, strict=True)
    ]


def office(revised=False):
    """Its lines as (points, is closed), and its texts as (x, y, height, text), all in metres."""
    east = MOVED_M * revised
    lines = [(outline, True) for outline in ROOMS.values()]
    lines.append(([(-0.2, -0.2), (13.4, -0.2), (13.4, 6.2), (-0.2, 6.2)], True))
    lines.append((_square(*FAN, 0.5), True))
    texts = [(1, 0.8, 0.2, "OFFICE"), (8.8, 0.6, 0.2, "MEETING ROOM"), (-1.9, 5.15, 0.13, "AHU-1")]
    for name, (route, width_m, _label) in DUCTS.items():
        route = [(x + east * (name == "branch"), y) for x, y in route]
        if name == "branch":
            route[0] = (route[0][0], 4.3)  # the main's side
        route[-1] = (route[-1][0], route[-1][1] + 0.3)  # the outlet's edge
        lines += [(_beside(route, side * width_m / 2), False) for side in (1, -1)]
    texts += [(1.5, 4.8, 0.13, DUCTS["main"][2]), (4.25 + east, 3.3, 0.13, DUCTS["branch"][2])]
    for index, ((x, y), airflow) in enumerate(OUTLETS):
        corners = _square(x + east * (index == 0), y, 0.3)
        lines += [(corners, True), (corners[::2], False), (corners[1::2], False)]
        texts.append((corners[1][0] + 0.1, y - 0.1, 0.13, airflow))
    return lines, texts


def _text(u, v, size, text):
    return f"BT /F1 {size:.2f} Tf {u:.2f} {v:.2f} Td <{text.encode('cp1252').hex()}> Tj ET"


def pdf_of(contents, rotate=0, corner=(0, 0), change=lambda writer: None):
    """A page for each content. Stored turned by `rotate` and away from the origin, it is displayed the same."""
    turn = {
        0: "1 0 0 1 0 0",
        90: f"0 1 -1 0 {HEIGHT_PT} 0",
        180: f"-1 0 0 -1 {WIDTH_PT} {HEIGHT_PT}",
        270: f"0 -1 1 0 0 {WIDTH_PT}",
    }[rotate]
    width, height = (HEIGHT_PT, WIDTH_PT) if rotate % 180 else (WIDTH_PT, HEIGHT_PT)
    font = {
        "/Type": "/Font",
        "/Subtype": "/Type1",
        "/BaseFont": "/Helvetica",
        "/Encoding": "/WinAnsiEncoding",
    }
    font = DictionaryObject({NameObject(key): NameObject(value) for key, value in font.items()})
    writer = PdfWriter()
    for content in contents:
        page = writer.add_blank_page(width, height).rotate(rotate)
        page.mediabox = RectangleObject([*corner, corner[0] + width, corner[1] + height])
        page["/Resources"][NameObject("/Font")] = DictionaryObject({NameObject("/F1"): font})
        stream = ContentStream(None, writer)
        stream.set_data(f"1 0 0 1 {corner[0]} {corner[1]} cm {turn} cm\n{content}".encode())
        page.replace_contents(stream)
    change(writer)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def office_plan(rotate=0, revised=False, pages=1, shift=(0, 0), **options):
    """`shift` moves the building on its page, in points."""
    lines, texts = office(revised)
    steps = ["0.7 w", f"20 20 {WIDTH_PT - 40} {HEIGHT_PT - 40} re S", "850 20 320.55 80 re S"]
    for points, is_closed in lines:
        path = [f"{u:.3f} {v:.3f}" for u, v in (sheet_point(*point, shift) for point in points)]
        steps.append(f"{path[0]} m {' l '.join(path[1:])} l {'s' if is_closed else 'S'}")
    steps += [_text(*sheet_point(x, y, shift), h / METRES_PER_UNIT / 0.72, text) for x, y, h, text in texts]
    steps.append(_text(865, 40, 11, f"SCALE 1:{RATIO}"))
    titles = [_text(865, 70, 14, f"LEVEL {number + 1} DUCTWORK") for number in range(pages)]
    return pdf_of(["\n".join([*steps, title]) for title in titles], rotate, **options)


def office_dxf(revised=False, binary=False, change=lambda document: None):
    """In millimetres, with the building's origin at (100 m, 200 m)."""
    import ezdxf

    document = ezdxf.new(units=4)
    lines, texts = office(revised)
    for points, is_closed in lines:
        document.modelspace().add_lwpolyline(
            [(1000 * (x + 100), 1000 * (y + 200)) for x, y in points], close=is_closed
        )
    for x, y, height, text in texts:
        place = {"insert": (1000 * (x + 100), 1000 * (y + 200))}
        document.modelspace().add_text(text, height=1000 * height, dxfattribs=place)
    change(document)
    file = io.BytesIO() if binary else io.StringIO()
    document.write(file, fmt="bin" if binary else "asc")
    return file.getvalue() if binary else file.getvalue().encode()


def office_scan(image_format="PNG", dpi=150, **options):
    import pypdfium2

    image = pypdfium2.PdfDocument(office_plan())[0].render(scale=dpi / 72).to_pil().convert("L")
    image.save(file := io.BytesIO(), image_format, dpi=(dpi, dpi), **options)
    return file.getvalue()


def traced_office(digest="0" * 64):
    """The office as a design, traced on `office_plan`. The meeting room fails its criterion."""
    room = {"storey": "L1", "height_m": 2.7, "absorption": 0.2}
    outlet = {"kind": "terminal", "generated_lw_db": [25] * 8}
    silencer = {"attenuation_db": [6, 12, 20, 30, 34, 30, 22, 16], "length_m": 1.2}
    elements = [
        {
            "id": "AHU-1",
            "kind": "fan",
            "lw_db": [80] * 8,
            "width_mm": 400,
            "height_mm": 300,
            "point_m": [*FAN, 3],
        },
        {"id": "SD-1", "kind": "duct", "route_m": [[-1, 4.5, 3], [1, 4.5, 3]]},
        {"id": "SIL-1", "kind": "silencer", **silencer},
        {"id": "SD-2", "kind": "duct", "route_m": [[1, 4.5, 3], [4, 4.5, 3]]},
        {"id": "BR-1", "kind": "branch", "point_m": [4, 4.5, 3]},
        {"id": "SD-3", "kind": "duct", "diameter_mm": 250, "route_m": [[4, 4.5, 3], [4, 2, 3]]},
        {"id": "D-1", **outlet, "room": "office", "flow_m3h": 400, "position_m": [4, 2, 2.7]},
        {"id": "SD-4", "kind": "duct", "after": "BR-1", "route_m": [[4, 4.5, 3], [11, 4.5, 3]]},
        {"id": "EL-1", "kind": "elbow", "style": "radiused", "point_m": [11, 4.5, 3]},
        {"id": "SD-5", "kind": "duct", "route_m": [[11, 4.5, 3], [11, 2, 3]]},
        {"id": "D-2", **outlet, "room": "meeting", "flow_m3h": 600, "position_m": [11, 2, 2.7]},
    ]
    rooms = [
        {
            "id": key,
            "name": name.capitalize(),
            "outline_m": list(map(list, ROOMS[name])),
            "criterion": limit,
            **room,
        }
        for key, name, limit in [("office", "OFFICE", "NC-55"), ("meeting", "MEETING ROOM", "NC-25")]
    ]
    sheet = {
        "drawing": digest,
        "file_name": "plan.pdf",
        "metres_per_unit": METRES_PER_UNIT,
        "origin": list(ORIGIN),
    }
    return {
        "format": "ductnoise/1",
        "name": "Traced office",
        "storeys": [{"id": "L1", "name": "Level 1", "sheet": sheet}],
        "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
        "rooms": rooms,
    }
