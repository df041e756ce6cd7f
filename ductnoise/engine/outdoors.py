"""Pictures of the site, under their public names."""

from ductnoise.engine.report.site_pictures import site_map, site_section

__all__ = ["site_map", "site_section"]
