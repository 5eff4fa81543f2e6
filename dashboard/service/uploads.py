"""Files from the page, and how they were read."""

import base64
import binascii
from collections.abc import Callable

from pydantic import Field

from dashboard.service.parts import Reply, without_flags
from dashboard.service.studies import study_reply
from geomodel import InputError, Study, readers
from geomodel.files import open_bytes
from geomodel.readers.draft import Draft, Options
from geomodel.study.study import with_network
from geomodel.study.view import Record


class Upload(Record):
    """With `trial`, only the reading is wanted, and no study."""

    name: str
    content: str
    columns: dict[str, str] = Field(default_factory=dict)
    headed: bool | None = None
    merge_reversed: bool = False
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    tolerance: float | None = None
    inflow_sources: bool = False
    trial: bool = False

    def data(self) -> bytes:
        try:
            return base64.b64decode(self.content, validate=True)
        except (binascii.Error, ValueError):
            raise InputError("the file did not arrive whole", "Try again.") from None


def file_reply(file: Upload) -> Reply:
    return _reply(file, lambda draft: open_bytes(file.data(), file.name, draft))


def values_reply(study: Study, file: Upload, nodes: bool) -> Reply:
    def read(draft: Draft) -> Study:
        return with_network(study, readers.read_values(study.network, file.data(), file.name, draft, nodes))

    return _reply(file, read)


def _reply(file: Upload, read: Callable[[Draft], Study]) -> Reply:
    """The study or the error; with either, the first `rows` and the `reading` of them, as far as it got."""
    draft = Draft(Options(**file.model_dump(exclude={"name", "content", "trial"})))
    try:
        study = read(draft)
        reply = {} if file.trial else study_reply(study)
    except InputError as error:
        reply = {"error": without_flags(str(error))}
    preview = draft.preview
    reading = {
        **{name: getattr(preview, name) for name in ("headed", "graph", "sheets")},
        "roles": [[place, *meaning] for place, meaning in preview.roles.items()],
        "links": [{"id": k.id, "r": k.r, "q": k.q, "assumed": k.chance is None} for k in preview.links],
    }
    return reply | {"rows": preview.rows, "reading": reading}
