from projects.models.drawings import Drawing as SiteDrawing

__all__ = ["SiteDrawing"]
