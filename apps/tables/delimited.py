"""Text with commas, semicolons, tabs or bars between its cells, as numbered lines."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence

from apps.tables.cells import MAX_COLUMNS, Line, too_many_columns
from apps.tables.errors import Place, unreadable
from apps.tables.headings import MAX_HEADING, SEARCH_ROWS

DELIMITERS = ",;\t|"


def delimiter_of(text: str, likeness: Callable[[Sequence[Line]], int]) -> str:
    """The one under which the first lines, split loosely, look most like the table wanted."""
    head = [line for line in text[:1_000_000].split("\n", 1000)[:1000] if line][:SEARCH_ROWS]

    def score(delimiter: str) -> int:
        split = (line.split(delimiter, MAX_COLUMNS)[:MAX_COLUMNS] for line in head)
        return likeness([(0, [c.strip('" ')[:MAX_HEADING] for c in cells]) for cells in split])

    used = [each for each in DELIMITERS if each == "," or any(each in line for line in head)]
    return max(used, key=score) if used[1:] else ","


def usual_mark(delimiter: str) -> str | None:
    """Only a comma-separated file is sure to come from where 1,234 is a thousand and more."""
    return "." if delimiter == "," else None


def lines_of(file: str, text: str, delimiter: str, first: int = 1) -> Iterator[Line]:
    """The lines that hold anything. `first` is the number of the text's first row."""
    # A quote that never closes swallows the rest of the file; the marker at the end shows that.
    end = "\x00"
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=delimiter, skipinitialspace=True)
    number = first - 1
    try:
        for number, cells in enumerate(reader, first):
            if cells == [end]:
                return
            if cells and cells[-1].endswith(end):
                place = Place(file, number, len(cells))
                raise unreadable(place, "A quotation mark opens here and never closes.")
            if any(cells[MAX_COLUMNS:]):
                raise too_many_columns(Place(file, number))
            if any(cells := [cell.strip() for cell in cells[:MAX_COLUMNS]]):
                yield number, cells
    except csv.Error:
        message = "A cell here is too long. Look for a quotation mark that never closes."
        raise unreadable(Place(file, number + 1), message) from None


def rows_in(text: str, delimiter: str) -> int:
    """Empty rows count, and a line end inside a quoted cell does not."""
    return sum(1 for _ in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
