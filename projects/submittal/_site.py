"""The site's plan and sections, for the documents and the review page."""

from django.utils.safestring import mark_safe

from ductnoise import drawings
from projects.revisions.cases import case_names
from projects.submittal._summary import keyed_site
from projects.submittal.dossier import Dossier, Json, png_url
from projects.submittal.options import Options

_MOST_SECTIONS = 12


def plan(dossier: Dossier, options: Options) -> Json:
    site = keyed_site(dossier.particulars["site"], dossier.analysis)
    drawing = drawings.site_plan(
        site, options.language, options.units, drawing_url=png_url(dossier.site_drawing)
    )
    return {
        "site": site,
        "plan": mark_safe(drawing),
        "has_drawing": bool(dossier.site_drawing),
        "case_name": case_names(dossier.analysis).get(site.get("case", ""), ""),
        "has_facing": any(item.get("facing_deg") is not None for item in site["items"]),
    }


def sections(dossier: Dossier, options: Options) -> list[Json]:
    """To the receivers with the least margin, each from whatever sends it the most."""
    found = dossier.particulars["site"]["sections"]
    return [
        found[key]
        | {"drawing": mark_safe(drawings.site_section(found[key], options.language, options.units))}
        for key in [each["id"] for each in dossier.account["worst"] if each["id"] in found][:_MOST_SECTIONS]
    ]
