"""Where the labels and the values of a matrix lie in its grid."""

import re
from itertools import islice
from typing import NamedTuple

from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, is_blank, text_of

_HEADER_SEARCH_ROWS = 20
_PROFILE = re.compile(r"\bprofile: ?(.+)", re.IGNORECASE)


class Layout(NamedTuple):
    """`top` is the row of labels and `left` the column of labels; `caption` is the text around."""

    top: int
    left: int
    columns: dict[int, Cell]
    rows: dict[int, Cell]
    caption: str
    profile: str = ""  # of the vehicles that it is for, if the corner names one


def find_layout(grid: Grid) -> Layout | None:
    """Under the row whose cells best repeat the labels down the side."""
    filled = [index for index, row in enumerate(grid.rows) if not is_blank(row)]
    if len(filled) < 2:
        return None
    lefts = [next(c for c, cell in enumerate(grid.rows[r]) if cell_text(cell)) for r in filled]
    left = sorted(lefts)[len(lefts) // 2]
    layouts = (_layout(grid, filled, place, left) for place in range(len(filled) - 1))
    return max(islice(layouts, _HEADER_SEARCH_ROWS), key=_shared_labels)


def looks_like_matrix(grid: Grid) -> str | None:
    """Its caption, if it does."""
    layout = find_layout(grid)
    if not layout:
        return None
    enough = max(2, 0.6 * len(layout.columns), 0.6 * len(layout.rows))
    return layout.caption if _shared_labels(layout) >= enough else None


def _layout(grid: Grid, filled: list[int], place: int, left: int) -> Layout:
    top, below = filled[place], filled[place + 1 :]
    header = grid.rows[top]
    # R and others write no corner cell, which leaves the labels one place to the left.
    if grid.separator and place == 0 and all(len(grid.rows[r]) == len(header) + 1 for r in below):
        header = ["", *header] if cell_text(header[0]) else header
    around = [cell for r in filled[:place] for cell in grid.rows[r][:10]] + header[: left + 1]
    caption = " ".join(filter(None, map(cell_text, reversed(around))))
    profile = _PROFILE.search(cell_text(header[left]) if left < len(header) else "")
    return Layout(
        top,
        left,
        {c: cell for c, cell in enumerate(header) if c > left and cell_text(cell)},
        {r: grid.rows[r][left] if left < len(grid.rows[r]) else "" for r in below},
        caption.replace(profile[0], "") if profile else caption,
        text_of(profile[1], exact=True) if profile else "",
    )


def _shared_labels(layout: Layout) -> int:
    across, down = (set(map(cell_text, labels.values())) for labels in layout[2:4])
    return len(across & down)
