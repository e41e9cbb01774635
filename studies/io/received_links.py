"""Finds the link in what a colleague sent: the text of a mail, or a report. None is fetched."""

import re
from contextlib import suppress
from itertools import islice
from urllib.parse import unquote

from studies.common import size_limits
from studies.common.encoding import decode
from studies.common.errors import StudyError
from studies.common.time_limit import check_deadline
from studies.document.share_link import Link, read_link

_MOST_ENCODINGS = 3
"""Each mail filter that a link passes may percent-encode it once more."""
_MOST_ANCHORS = 10_000
"""A report has a few."""
_INTACT = re.compile(r"[^\s#<>]*#[\w%+.~=&-]*")
# Some filters write a star for the #.
_FRAGMENT = re.compile(r"(?:#|\*(?=page=))((?:[\w%+.~-]+=[^&#*<>]*&)*study=)([\w-]*)", re.ASCII)
_LINE_BREAKS = re.compile(r"[\r\n][>\s]*|[\s\u00ad\u200b-\u200d\u2060\ufeff]")
_WEB_PAGE = re.compile(r"\s*(?:<[!?][^>]*>\s*)*<(?:!doctype html|html)\b", re.IGNORECASE)
# Scripts and comments are matched only to step over them. A user's notes are escaped, so they
# cannot hold a tag.
_ANCHOR = re.compile(
    r"<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)|(<a\s[^<>]*>)", re.IGNORECASE | re.DOTALL
)
_ADDRESS = re.compile(r"""\shref\s*=\s*["']?([^"'>]*)""", re.IGNORECASE)
_OWN_LINK = re.compile(r"""\sid\s*=\s*["']?study-link["'\s>]""", re.IGNORECASE)


def holds_link(text: str) -> bool:
    # A study's notes may quote a link, which must not open in place of a damaged study.
    return bool(_fragments(re.split(r'\{\s*"', text, maxsplit=1)[0]))


def is_report(content: bytes) -> bool:
    return bool(_WEB_PAGE.match(decode(content[:4000])[0]))


def link_in_text(text: str, source: str = "The text") -> Link:
    """The one link among other words, however a mail program wrapped, quoted or encoded it."""
    _mind_the_size(len(text), size_limits.STUDY_BYTES, source)
    if _INTACT.fullmatch(text.strip()):
        if len(text) > size_limits.LINK_LENGTH:  # No mending of its text can help.
            return read_link(text)
        with suppress(StudyError):
            return read_link(text)
    fragments = list(dict.fromkeys(_fragments(text)))
    if len(fragments) > (most := size_limits.LINKS_IN_TEXT):
        raise StudyError(f"{source} holds more than {most} links. Give one link alone.")
    if not fragments:
        raise StudyError(
            "The link holds no study: that is the long part after its #. "
            "It may be cut off: ask for it again."
        )
    first = read_link(fragments[0])
    for fragment in fragments[1:]:
        check_deadline()
        if read_link(fragment).document != first.document:
            raise StudyError(f"{source} holds links to different studies. Give one link alone.")
    return first


def link_in_file(content: bytes, source: str) -> Link | None:
    """The link of a report, a shortcut or a saved mail. Any other file has none."""
    if is_report(content):
        _mind_the_size(len(content), size_limits.REPORT_BYTES, source)
        return _link_in_report(decode(content)[0], source)
    if len(content) > size_limits.STUDY_BYTES:
        return None
    text = decode(content)[0]
    return link_in_text(text, source) if holds_link(text) else None


def _link_in_report(page: str, source: str) -> Link:
    anchors = list(
        islice(filter(None, (each[1] for each in _ANCHOR.finditer(page))), _MOST_ANCHORS)
    )
    # The first reports have one anchor, with no id.
    anchors = [anchor for anchor in anchors if _OWN_LINK.search(anchor)] or anchors
    addresses = " ".join(
        f"<{found[1]}>" for anchor in anchors if (found := _ADDRESS.search(anchor))
    )
    if not holds_link(addresses):
        raise StudyError(
            f"{source} is a web page that holds no study. "
            "If it is a Crankwise report, it is cut off: ask for it again."
        )
    return link_in_text(addresses, source)


def _fragments(text: str) -> list[str]:
    unfolded = re.sub(r"=\r?\n", "", text)
    if "study=3D" in unfolded:  # This is a mail's source, in quoted-printable.
        text = unfolded.replace("=3D", "=")
    text, fragments = _LINE_BREAKS.sub("", text), []
    for _ in range(_MOST_ENCODINGS + 1):
        text = text.replace("&amp;", "&")
        for choices, study in _FRAGMENT.findall(text):
            # Words after the link are now joined to it. zlib knows where the study ends, but
            # base64 takes no lone last character.
            fragments.append(f"#{choices}{study[:-1] if len(study) % 4 == 1 else study}")
        text = unquote(_FRAGMENT.sub("<>", text))
    return fragments


def _mind_the_size(size: int, limit: int, source: str) -> None:
    if size > limit:
        raise StudyError(f"{source} is larger than the limit of {limit / 1e6:g} MB.")
