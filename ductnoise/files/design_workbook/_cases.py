"""A case's maps by system and by part, as rows of sheets of their own."""

from typing import Any, Protocol

Json = dict[str, Any]
_BY_SYSTEM = ("flow_ratio", "pressure_share")


class Folding(Protocol):
    """How a sheet's rows are held by a part that does not simply list them."""

    key: str  # the column that sets a row apart from its owner's others

    def unfold(self, part: Json) -> tuple[Json, list[Json]]:
        """What is left of the part, and the rows. What would not come back the same is left."""

    def fold(self, part: Json, row: Json) -> None: ...


def _within(part: Json, name: str) -> Json:
    if not isinstance(part.get(name), dict):
        part[name] = {}
    return part[name]  # type: ignore[no-any-return]


class Airflows:
    key = "system"

    def unfold(self, part: Json) -> tuple[Json, list[Json]]:
        names = [name for name in _BY_SYSTEM if isinstance(part.get(name), dict) and part[name]]
        rows: dict[str, Json] = {}
        for name in names:
            for system, value in part[name].items():
                rows.setdefault(system, {self.key: system})[name] = value
        return {name: value for name, value in part.items() if name not in names}, list(rows.values())

    def fold(self, part: Json, row: Json) -> None:
        for name in (name for name in _BY_SYSTEM if name in row):
            _within(part, name)[row[self.key]] = row[name]


class Overrides:
    """A row has the fields that a case gives one part under `set`, and names those that it takes away."""

    key = "part"

    def unfold(self, part: Json) -> tuple[Json, list[Json]]:
        changes = part.get("set")
        if not (isinstance(changes, dict) and changes and all(isinstance(v, dict) for v in changes.values())):
            return part, []
        rows = []
        for name, fields in changes.items():
            given = {field: value for field, value in fields.items() if value is not None}
            row = {"set": given, "removed": [field for field in fields if field not in given]}
            rows.append({self.key: name} | {key: value for key, value in row.items() if value})
        return {name: value for name, value in part.items() if name != "set"}, rows

    def fold(self, part: Json, row: Json) -> None:
        removed = row.get("removed")
        fields = dict.fromkeys(map(str, removed if isinstance(removed, list) else []))
        _within(part, "set")[row[self.key]] = fields | _within(row, "set")
