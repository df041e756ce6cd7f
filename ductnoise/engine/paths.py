"""The paths between rooms, under their public names."""

from ductnoise.engine.report.between_rooms import room_paths, window_chart

__all__ = ["room_paths", "window_chart"]
