"""A study in a URL's fragment: `#page=…&units=…&study=…`.

The study is its JSON, compressed by zlib, in URL-safe base64. It comes last, so that a link which
loses its end always fails zlib's checksum.
"""

import base64
import binascii
import json
import zlib
from dataclasses import dataclass
from urllib.parse import parse_qsl

from studies import limits
from studies.dimensions import SYSTEMS, System
from studies.documents import Document, read_document
from studies.errors import StudyError

DEFAULT_BASE = "http://127.0.0.1:8050/"


@dataclass(frozen=True)
class Link:
    document: Document
    page: str = "sweep"
    units: System = "si"

    @property
    def fragment(self) -> str:
        text = json.dumps(self.document, separators=(",", ":"), ensure_ascii=False)
        packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
        if len(packed) > limits.LINK_LENGTH:
            raise StudyError("The study is too large for a link. Shorten its tables.")
        return f"#page={self.page}&units={self.units}&study={packed}"

    def url(self, base: str = DEFAULT_BASE) -> str:
        return base.partition("#")[0] + self.fragment


def read_link(url: str) -> Link:
    """Open a whole URL or its fragment. The study in it is not yet checked."""
    if len(url) > limits.LINK_LENGTH + 1000:
        raise StudyError(f"The link is longer than the limit of {limits.LINK_LENGTH} characters.")
    # Mail programs wrap long links.
    parts = dict(parse_qsl("".join(url.partition("#")[2].split())))
    if "study" not in parts:
        raise StudyError("The link holds no study. It may be cut off: ask for it again.")
    units: System = next((system for system in SYSTEMS if system == parts.get("units")), "si")
    document = read_document(_unpack(parts["study"]), "The study in the link")
    return Link(document, parts.get("page", "sweep"), units)


def _unpack(packed: str) -> bytes:
    decoder = zlib.decompressobj()
    try:
        content = decoder.decompress(base64.urlsafe_b64decode(packed + "=="), limits.STUDY_BYTES + 1)
    except (binascii.Error, ValueError, zlib.error):
        content = b""
    if not decoder.eof and len(content) <= limits.STUDY_BYTES:
        raise StudyError("The link is cut off or damaged. Copy all of it, or ask for it again.")
    return content
