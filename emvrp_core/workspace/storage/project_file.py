"""The project file: a whole workspace in one zip archive."""

import io
import lzma
import math
import re
import zipfile
import zlib

from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.rules import known_part
from emvrp_core.workspace.storage import manifest, restoring
from emvrp_core.workspace.storage.parts import to_bytes
from emvrp_core.workspace.work import Workspace

ENDING = ".emvrp"
MANIFEST = "project.json"
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_JSON_BYTES = 200_000_000

_UNREADABLE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError),
    *(NotImplementedError, RuntimeError, OverflowError, UnicodeDecodeError),
)


def project_name(name: str) -> str:
    return (re.sub(r"\W+", "-", name).strip("-") or "work") + ENDING


def write_project(work: Workspace) -> bytes:
    """The file leaves out the work's address, so passing it on gives no access to the original."""
    document, parts = manifest.describe(work)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(MANIFEST, document)
        for name, part in parts.items():
            archive.writestr(name, to_bytes(part))
    return buffer.getvalue()


def read_project(work: Workspace, data: bytes, source: str) -> None:
    """Fill an empty workspace. `source` names the file in messages."""
    try:
        with _open(data, source) as archive:
            restoring.restore(
                work, _member(archive, MANIFEST), lambda n: _member(archive, n), source
            )
        for scenario in work.scenarios:
            for result in scenario.results:
                for front in result.fronts:
                    _check_front(scenario.instance, front)
    except (restoring.Damaged, *_UNREADABLE) as error:
        why = f" ({error})" if isinstance(error, restoring.Damaged) else ""
        raise InputError(
            f"{source} is damaged{why}. Download the project file again, and upload that copy."
        ) from None


def _open(data: bytes, source: str) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive is None or MANIFEST not in archive.namelist():
        raise InputError(
            f"{source} is not a project file. Choose a file ending in {ENDING} that was downloaded "
            "from Saved work; spreadsheets and instance files go on the Data page."
        )
    members = archive.infolist()
    for size, most in (
        (sum(member.file_size for member in members), MAX_UNPACKED_BYTES),
        (sum(m.file_size for m in members if not m.filename.startswith("matrix-")), MAX_JSON_BYTES),
    ):
        if size > most:
            raise InputError(
                f"{source} unpacks to over {size // 10**6:,} MB, and the limit is "
                f"{most // 10**6:,} MB. Delete some scenarios, and download it again."
            )
    return archive


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    member = archive.getinfo(name)
    with archive.open(member) as stream:
        return stream.read(member.file_size)  # never more than the size that was checked


def _check_front(instance: Instance, front: Front) -> None:
    """Figures that will be shown must be the evaluator's own."""
    routes = list({route for plan in front.plans for route in plan.routes})
    unknown = any(stop.id not in instance.customer_index for stop in front.unserved)
    if unknown or known_part(instance, routes)[1]:
        raise restoring.Damaged("a plan names a stop, vehicle or depot that the data lacks")
    scored = score_plans(instance, [plan.routes for plan in front.plans])
    for stated, true in zip(front.plans, scored, strict=True):
        pairs = [(getattr(stated, f), getattr(true, f)) for f in ("cost", "energy", "lateness")]
        if not all(math.isclose(*pair, rel_tol=1e-9, abs_tol=1e-6) for pair in pairs):
            raise restoring.Damaged("a plan's costs do not match its routes")
