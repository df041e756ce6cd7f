"""The methods that the sheets use, numbered in the order met, and the publications that they come from."""

from collections.abc import Sequence

from projects.submittal.dossier import Json


class References:
    def __init__(self, details: Sequence[Json]) -> None:
        self._methods: dict[str, Json] = {}
        sources: dict[str, int] = {}
        for detail in details:
            rows = (row for part in detail["sheet"] for block in part["blocks"] for row in block["rows"])
            for row in rows:
                if not (key := row["method"]):
                    continue
                if key not in self._methods:
                    method = detail["methods"][key]
                    source = sources.setdefault(method["source"], len(sources) + 1)
                    self._methods[key] = method | {
                        "key": key,
                        "number": len(self._methods) + 1,
                        "source_number": source,
                        "symbols": {},
                    }
                for given in row["inputs"]:
                    if given["symbol"]:
                        self._methods[key]["symbols"].setdefault(given["symbol"], given)
        self.methods = [
            method | {"symbols": list(method["symbols"].values())} for method in self._methods.values()
        ]
        self.sources = list(sources)

    def cited(self, part: Json) -> Json:
        """A part of a sheet, with each row's method in place of its key."""
        blocks = [
            block | {"rows": [row | {"method": self._methods.get(row["method"])} for row in block["rows"]]}
            for block in part["blocks"]
        ]
        return part | {"blocks": blocks}
