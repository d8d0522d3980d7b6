"""A listing on the screen."""

from contextlib import closing

from .listing import Field, Listing
from .progress import with_progress


def print_listing(listing: Listing) -> None:
    """Print the rows as they are computed."""
    rows = 0
    with closing(with_progress(listing.blocks(), prints=True)) as tables:
        for number, table in enumerate(tables):
            fields = listing.on_screen(table)
            if number == 0:
                for key, value in listing.description.items():
                    print(f"# {key}: {value}")
                _print_rows(fields, _titles(fields))
            _print_rows(fields, [field.cells for field in fields])
            rows += len(table)
    if not rows:
        print("# Nothing was found.")


def _titles(fields: list[Field]) -> list[list[str]]:
    titles = [field.title.split("\n") for field in fields]
    return [[""] * (max(map(len, titles)) - len(lines)) + lines for lines in titles]


def _print_rows(fields: list[Field], columns: list[list[str]]) -> None:
    template = " ".join(f"{{:{field.align}{field.width}}}" for field in fields)
    if columns[0]:
        print("\n".join(map(str.rstrip, map(template.format, *columns))))
