"""How large a table may be. Each limit is checked before the work that it bounds."""

from ductnoise.files.errors import FileTooLarge
from ductnoise.i18n import Message

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 50_000
MAX_COLUMNS = 1_024
MAX_CELLS = 1_500_000
MAX_PAGES = 2_000
MAX_TABLE_PAGES = 300  # those that are cut into cells; the others are only searched
MAX_PARSING_SECONDS = 60  # for a PDF or an XLS workbook
MAX_PARSING_MEGABYTES = 1_000


def check_file_size(size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise FileTooLarge(
            Message("The file is larger than {limit} MB. Split it into parts.", limit=limit // MEGABYTE)
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FileTooLarge(
            Message(
                "The file unpacks to more than {limit} MB. Copy the table into a new file.",
                limit=MAX_UNPACKED_BYTES // MEGABYTE,
            )
        )


def check_table_size(*, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise FileTooLarge(
            Message("The file has more than {limit:,} rows. Split it into parts.", limit=MAX_ROWS)
        )
    if columns > MAX_COLUMNS:
        raise FileTooLarge(
            Message("A row has more than {limit:,} columns. Remove those not needed.", limit=MAX_COLUMNS)
        )
    if cells > MAX_CELLS:
        raise FileTooLarge(
            Message("The file has more than {limit:,} cells. Split it into parts.", limit=MAX_CELLS)
        )
