"""The uploaded files, and the user's corrections to them, until they are used or dropped."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from emvrp_core.formats.limits import MAX_FILE_BYTES, MEGABYTE
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, Opened, open_files
from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.model.errors import InputError

T = TypeVar("T")
Offer = tuple[list[str], list[list[Cell]]]  # the fields and rows of a table to type over
_UPLOAD, _ROUND = "data.upload", "data.upload_round"


@dataclass
class Upload:
    """`version` counts the corrections; widgets that show them carry it in their keys."""

    id: str
    files: list[InputFile]
    options: ReadOptions = field(default_factory=ReadOptions)
    corrected: dict[int, Table] = field(default_factory=dict)
    swaps: list[tuple[Collection[str], Collection[str]]] = field(default_factory=list)
    offers: dict[str, Offer] = field(default_factory=dict)
    version: int = 0
    _results: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def opened(self) -> Opened:
        depends_on = self.options.encoding, self.options.deliveries
        opened = self.once("files", depends_on, lambda: open_files(self.files, self.options))
        tables = (self.corrected.get(number, table) for number, table in enumerate(opened.tables))
        return replace(opened, tables=tuple(tables))

    def correct(self, number: int, table: Table) -> None:
        self.corrected[number] = table
        self.version += 1

    def choose(self, **options: Any) -> None:
        if (chosen := replace(self.options, **options)) == self.options:
            return
        if chosen.encoding != self.options.encoding:
            self.corrected.clear()
        self.options = chosen
        self.version += 1

    def key(self, name: str) -> str:
        return f"{name}-{self.id}"

    def once(self, name: str, depends_on: Hashable, work: Callable[[], T]) -> T:
        """Reading a large file takes seconds, and the page is drawn again after every click."""
        if name not in self._results or self._results[name][0] != depends_on:
            with st.spinner("Reading"):
                try:
                    self._results[name] = depends_on, work()
                except InputError as error:
                    self._results[name] = depends_on, error
        result = self._results[name][1]
        if isinstance(result, InputError):
            raise InputError(*result.problems)
        return result


def show_uploader(disabled: bool) -> Upload | None:
    files = st.file_uploader(
        "Upload a workbook, or CSV files of stops, depots and vehicles. A list of stops alone "
        "will do.",
        accept_multiple_files=True,
        disabled=disabled,
        key=f"data_files-{st.session_state.get(_ROUND, 0)}",
        max_upload_size=MAX_FILE_BYTES // MEGABYTE,
        help="xlsx, xls, ods or CSV, with your own column names. Also tables of distances or "
        "travel times, emvrp instance files, and Solomon, Homberger, Cordeau or VRPLIB files.",
    )
    if not files:
        st.session_state.pop(_UPLOAD, None)
        return None
    id = str(hash(tuple(file.file_id for file in files)))
    upload: Upload | None = st.session_state.get(_UPLOAD)
    if upload is None or upload.id != id:
        # A mended file that is uploaded again takes the place of its namesake.
        newest = {file.name: InputFile(file.name, file.getvalue()) for file in files}
        upload = st.session_state[_UPLOAD] = Upload(id, list(newest.values()))
    return upload


def clear_upload() -> None:
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
