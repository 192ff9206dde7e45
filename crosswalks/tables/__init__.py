"""Tables as librarians save them: CSV, TSV and xlsx."""

from crosswalks.tables.reading import read_table
from crosswalks.tables.table import Row, Table
from crosswalks.tables.writing import check_writable, write_table

__all__ = ["Row", "Table", "check_writable", "read_table", "write_table"]
