"""The ASDF converter for the package's tables. Only asdf imports this."""

from typing import Any

from astropy.table import QTable

from .portable import PortableTable


class TableConverter:
    """asdf refuses a subclass, so this hands it a plain `~astropy.table.QTable` to save."""

    tags = ()
    types = (PortableTable,)

    def select_tag(self, table: QTable, tags: Any, context: Any) -> None:
        """Choose no tag, so that the file opens without this package."""

    def to_yaml_tree(self, table: QTable, tag: None, context: Any) -> QTable:
        """Return the same columns in astropy's own class."""
        return QTable(table, copy=False)

    def from_yaml_tree(self, node: Any, tag: str, context: Any) -> QTable:
        """Refuse: with no tag, nothing is ever read through this converter."""
        raise NotImplementedError
