"""Taking in files and pasted rows. They are kept with the upload, since widgets forget them."""

from collections.abc import Sequence
from typing import BinaryIO

import streamlit as st

from emvrp_core.formats.limits import MAX_FILE_BYTES, MEGABYTE
from emvrp_core.formats.reading import InputFile, pasted
from emvrp_core.formats.sheets.layout.fields import LISTS
from emvrp_core.ui.data.addresses import use_map_file
from emvrp_core.ui.data.upload import Upload, begin_upload, clear_upload, held_upload
from emvrp_core.ui.frame import shell

_TAKEN = "data.files_taken"
_LABEL = (
    "Upload a workbook, or CSV files of stops, depots and vehicles. A list of stops alone will do."
)
_HELP = (
    "xlsx, xls, ods or CSV, with your own column names. Also tables of distances or travel times, "
    "GeoJSON points, VROOM's JSON, emvrp instance files, and Solomon, Homberger, Cordeau, "
    "Li and Lim or VRPLIB files."
)


def show_uploader(disabled: bool) -> Upload | None:
    upload = held_upload()
    key = f"data_files-{st.session_state.get(_TAKEN, 0)}"
    with st.container(horizontal=True, vertical_alignment="bottom", key="uploader"):
        st.file_uploader(
            _label(upload),
            accept_multiple_files=True,
            disabled=disabled,
            key=key,
            max_upload_size=MAX_FILE_BYTES // MEGABYTE,
            help=_HELP,
            on_change=_take_files,
            args=(key,),
        )
        if st.button(
            "Paste rows", icon=":material/content_paste:", type="tertiary", disabled=disabled
        ):
            _paste()
    return upload


def show_files(upload: Upload) -> None:
    for number, file in enumerate(upload.files):
        st.button(
            shell.plain(file.name[:60]),
            key=upload.key(f"file-{number}"),
            icon=":material/close:",
            icon_position="right",
            help="Take this file out",
            on_click=_remove,
            args=(upload, file),
        )


def _label(upload: Upload | None) -> str:
    if upload and upload.files:
        return "Add another file, or upload a mended one under the same name."
    return "Upload the new day's orders." if upload and upload.new_day else _LABEL


def _take_files(key: str) -> None:
    if files := st.session_state.get(key):
        # A new key empties the widget.
        st.session_state[_TAKEN] = st.session_state.get(_TAKEN, 0) + 1
        maps = [file for file in files if file.name.lower().endswith(".pbf")]
        _add([InputFile(file.name, file.getvalue()) for file in files if file not in maps], maps)


@shell.guard()
def _add(files: Sequence[InputFile], maps: Sequence[BinaryIO] = ()) -> None:
    upload = held_upload() or begin_upload()
    upload.set_files([*upload.files, *files])
    for file in maps[-1:]:
        use_map_file(upload.id, file)
        if not upload.files:
            st.toast("The map is kept. Upload your stops now, or put the present ones on it below.")


@shell.guard()
def _remove(upload: Upload, file: InputFile) -> None:
    if others := [other for other in upload.files if other is not file]:
        upload.set_files(others)
    else:
        clear_upload()


@st.dialog("Paste rows", width="large")
def _paste() -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "Copy the rows in your spreadsheet, with their header, and paste them here.",
            height=260,
        )
        kind = st.radio("They are", LISTS, format_func=str.title, horizontal=True)
        if not st.form_submit_button("Read these rows", type="primary"):
            return
    if not text.strip():
        st.warning("The box is empty. Click in it, and press Ctrl+V or ⌘V.")
        return
    _add([pasted(text, f"Pasted {kind}", kind)])
    st.rerun()
