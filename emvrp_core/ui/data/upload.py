"""The uploaded files, and the user's corrections to them, until they are used or dropped."""

import secrets
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from emvrp_core.formats.choices_json import choices_from_json, choices_to_json
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, Opened, open_files, retabled
from emvrp_core.formats.sheets.records.plausibility import with_axes_swapped
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.ui.frame.unsaved_edits import UnsavedEdits

T = TypeVar("T")
_UPLOAD, _PARAMETER = "data.upload", "upload"
# A closed session lingers for some minutes, and so its upload can be found again after a reload.
_by_id: WeakValueDictionary[str, "Upload"] = WeakValueDictionary()


@dataclass(eq=False)
class Upload:
    """`version` counts the corrections; widgets that show them carry it in their keys.

    `new_day` is None until the user, or the look of the files, has decided it.
    """

    files: tuple[InputFile, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    new_day: bool | None = None
    swaps: list[tuple[Collection[str], Collection[str]]] = field(default_factory=list)
    edits: UnsavedEdits = field(default_factory=UnsavedEdits)
    values: dict[str, Any] = field(default_factory=dict)
    version: int = 0
    id: str = field(default_factory=lambda: secrets.token_hex(16))
    _results: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def opened(self) -> Opened:
        parsing = ReadOptions(encoding=self.options.encoding, deliveries=self.options.deliveries)
        parsed = self.once("files", (self.files, parsing), lambda: open_files(self.files, parsing))
        return self.once("tables", self.version, lambda: self._tables(parsed))

    def _tables(self, parsed: Opened) -> Opened:
        """Another meaning for a sheet, or another encoding, can leave a choice without a column."""
        with suppress(InputError):
            return retabled(parsed, self.options)
        fitting = []
        for choice in self.options.columns:
            with suppress(InputError):
                retabled(parsed, replace(self.options, columns=(choice,)))
                fitting.append(choice)
        self.options = replace(self.options, columns=tuple(fitting))
        return retabled(parsed, self.options)

    def choose(self, options: ReadOptions) -> None:
        if options != self.options:
            self.options = options
            self.version += 1

    def change(self, **options: Any) -> None:
        self.choose(replace(self.options, **options))

    def set_files(self, files: Sequence[InputFile]) -> None:
        """Corrections go on by the columns' names. A mended file takes its namesake's place."""
        if self.files:
            with suppress(InputError):
                saved = choices_to_json(self.options, self.opened().tables)
                self.options = choices_from_json(saved)
        self.files = tuple({file.name: file for file in files}.values())
        self.swaps.clear()
        self.version += 1

    def swapped(self, instance: Instance) -> Instance:
        """With latitude and longitude swapped for the single places that the user asked for."""
        for stops, depots in self.swaps:
            instance = replace(
                instance,
                customers=tuple(with_axes_swapped(instance.customers, stops)),
                depots=tuple(with_axes_swapped(instance.depots, depots)),
            )
        return instance

    def shortened(self, message: str) -> str:
        """With one file, a message need not start with its name."""
        for file in self.files if len(self.files) == 1 else ():
            if message.startswith((f"{file.name}, ", f"{file.name}: ")):
                rest = message[len(file.name) + 2 :]
                return rest[:1].upper() + rest[1:]
        return message

    def key(self, name: str) -> str:
        return f"{name}-{self.id[:8]}"

    def remembered(self, name: str, default: object) -> dict[str, Any]:
        """The arguments that keep a widget's value with the upload, across a change of page."""
        key = self.key(name)
        st.session_state[key] = self.values.get(name, default)
        return {"key": key, "on_change": lambda: self.values.update({name: st.session_state[key]})}

    def once(self, name: str, depends_on: object, work: Callable[[], T]) -> T:
        """Reading a large file takes seconds, and the page is drawn again after every click."""
        if name not in self._results or self._results[name][0] != depends_on:
            with st.spinner("Reading"):
                try:
                    self._results[name] = depends_on, work()
                except InputError as error:
                    self._results[name] = depends_on, error
        result = self._results[name][1]
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result


def held_upload() -> Upload | None:
    """The address names it, as it does the work."""
    upload: Upload | None = st.session_state.get(_UPLOAD)
    if upload := upload or _by_id.get(st.query_params.get(_PARAMETER, "")):
        st.session_state[_UPLOAD] = upload
        if st.query_params.get(_PARAMETER) != upload.id:
            st.query_params[_PARAMETER] = upload.id
    elif _PARAMETER in st.query_params:
        del st.query_params[_PARAMETER]
    return upload


def begin_upload(new_day: bool | None = None) -> Upload:
    upload = st.session_state[_UPLOAD] = Upload(new_day=new_day)
    _by_id[upload.id] = upload
    return upload


def clear_upload() -> None:
    if upload := st.session_state.pop(_UPLOAD, None):
        _by_id.pop(upload.id, None)
