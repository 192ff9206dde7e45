"""What moving whole tables out and in asks of an engine, inside one transaction."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import Any

from sqlalchemy import Connection, Select, Table


class Bulk(ABC):
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    @abstractmethod
    def scan(self, query: Select[*tuple[Any, ...]]) -> Generator[tuple[Any, ...]]:
        """Holds one row at a time. Nothing else may use the connection until it is closed."""

    @abstractmethod
    def last_number(self, table: Table) -> int:
        """The highest id that the table's counter has given out; 0 if it has no counter."""

    @abstractmethod
    def continue_after(self, table: Table, number: int) -> None:
        """Sets the table's counter, if it has one."""

    @abstractmethod
    def analyse(self, table: Table) -> None:
        """Tells the planner of rows that nothing outside this transaction can see yet."""
