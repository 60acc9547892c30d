"""Rows of cells, as any table has them."""

from .source import Cell, RefusalError

Row = list[Cell]


def texts_in(cells: Row) -> list[str]:
    return [cell.text for cell in cells if cell.text]


def row_start(cells: Row) -> int:
    return next(cell.offset for cell in cells if cell.text)


def refuse_width(cells: Row, needed: int, width: int) -> None:
    if len(cells) < needed or texts_in(cells[width:]):
        message = f"the header has {width} cells, but this row has {len(cells)}"
        raise RefusalError(row_start(cells), message)


def trimmed(cells: Row, count: int = 1) -> Row:
    """Drop the empty cells that spreadsheets and indentation leave around a row."""
    start = 0
    stop = len(cells)
    while stop - start > count and not cells[stop - 1].text:
        stop -= 1
    while stop - start > count and not cells[start].text:
        start += 1
    return cells[start:stop]
