"""Where the product data came from."""

from ductnoise.files.printed import Line, Table
from ductnoise.files.results._base import Tables
from ductnoise.i18n import N_


class ProductTables(Tables):
    def tables(self) -> list[Table]:
        """None for a design that names no entry or data sheet, or that is unfinished."""
        products = (
            [] if self._result.faults else self._result.outline(self._language, self._units)["products"]
        )
        headings = [
            self._heading(N_("Product"), 36),
            self._heading(N_("Source of the data"), 60),
            self._heading(N_("Used for"), 60),
        ]
        lines = [Line([each["name"], each["source"], ", ".join(each["parts"])]) for each in products]
        return [self._table(N_("Product data"), headings, lines)] if lines else []
