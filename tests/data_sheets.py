"""A maker's data sheet of four pages: a cover, two fans, and a page whose figures have no headings."""

from tests.files.documents import pdf, table, text

BANDS = ["63", "125", "250", "500", "1k", "2k", "4k", "8k"]
SMALL_OUTLET, SMALL_INLET = [74, 73, 71, 68, 65, 61, 56, 50], [71, 70, 67, 64, 60, 56, 51, 45]
LARGE_OUTLET, LARGE_INLET = [88, 87, 86, 83, 80, 76, 71, 65], [85, 84, 82, 79, 75, 71, 66, 60]
LOOSE = [61, 60, 58, 55, 52, 47, 42, 36]
LOOSE_BOX = (0.05, 0.345, 0.8, 0.38)  # around that row, in fractions of the page


def _fan(model, flow_m3h, outlet, inlet):
    rows = [
        ["Model", "Side", "m³/h", *BANDS],
        [model, "Outlet", flow_m3h, *outlet],
        [model, "Inlet", flow_m3h, *inlet],
    ]
    title = [text(40, 60, f"Plug fan {model}", 16), text(40, 130, "Sound power level Lw, dB re 1 pW", 10)]
    return [*title, table(rows, top=140, first=60, step=42, ruled=True)]


def fan_sheet():
    return pdf(
        [text(40, 60, "Example Fans", 20), text(40, 90, "Technical data of the plug fans")],
        _fan("PF-315", 900, SMALL_OUTLET, SMALL_INLET),
        _fan("PF-500", 4000, LARGE_OUTLET, LARGE_INLET),
        [text(40, 60, "Accessories", 16), table([["Roof cowl", *LOOSE]], top=298)],
    )
