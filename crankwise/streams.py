"""Standard output and error, where they cannot be trusted with the signs of our notation.

On Windows a file or a pipe gets a code page that lacks δ, − and ⁻⁵. PowerShell then reads those
bytes in another code page, which garbles ° and × as well. Only ASCII comes through both.
"""

import io
import json
import os
import re
import sys
import unicodedata

_SIGNS = str.maketrans(
    dict.fromkeys("−–—─━", "-")
    | dict.fromkeys("·⋅∙•", "*")
    | dict.fromkeys("╭╮╰╯┌┐└┘", "+")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("“”", '"')
    | {"│": "|", "×": "x", "÷": "/", "⁄": "/", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~"}
    | {"√": "sqrt ", "∞": "inf", "∑": "sum ", "→": "->", "§": "section ", "✓": "OK", "✕": "X"}
)
_RAISED = "⁺⁻⁰¹²³⁴-⁹ⁿ"
_REWRITES = (
    (r"(?<=\d)\u202f(?=\d{3})", ""),
    (rf"(?<=\d)×10([{_RAISED}]+)", r"e\1"),
    (rf"(?<![{_RAISED}])(?<!\de)(?=[{_RAISED}])", "^"),
    (r"(?<=\d)(?=[°¼-¾⅐-⅞])", " "),
    ("°", "deg"),
    (r"[µμ](?=[A-Za-z])", "u"),
)
_GREEK_SYMBOLS = re.compile(r"(?<![Ά-ώ])([Α-Ωα-ω]{1,2})(?![Ά-ώ])(?=([A-Za-z0-9]?))")
"""Three Greek letters or more are a user's word."""


class _SpellingStream(io.TextIOWrapper):
    def write(self, text: str) -> int:
        # Click tells a stream of text from one of bytes by this TypeError.
        super().write(in_ascii_signs(text) if isinstance(text, str) else text)
        return len(text)


def protect_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper) or isinstance(stream, _SpellingStream):
            continue
        stream.reconfigure(errors="backslashreplace")
        if not _carries_signs(stream):
            at_once = stream.line_buffering or stream.write_through
            spelling = _SpellingStream(stream.buffer, stream.encoding, stream.errors, None, at_once)
            setattr(sys, name, spelling)


def as_printed(text: str) -> str:
    """For text that is measured or quoted before it is printed."""
    return in_ascii_signs(text) if isinstance(sys.stdout, _SpellingStream) else text


def as_printed_json(text: str) -> str:
    """JSON has escapes, so nothing in it need be spelled another way."""
    if not isinstance(sys.stdout, _SpellingStream):
        return text
    return re.sub(r"[^\x00-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], text)


def in_ascii_signs(text: str) -> str:
    """2.18×10⁻⁵ as 2.18e-5, and δ as delta. The letters of a user's language stay."""
    if text.isascii():
        return text
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return "".join(map(_plain_sign, _GREEK_SYMBOLS.sub(_greek_names, text)))


def _carries_signs(stream: io.TextIOWrapper) -> bool:
    if not stream.encoding.lower().startswith("utf"):
        return False
    # Python's UTF-8 mode does not change how PowerShell reads a pipe.
    return sys.platform != "win32" or stream.isatty() or "PYTHONIOENCODING" in os.environ


def _greek_names(symbols: re.Match[str]) -> str:
    def name(letter: str) -> str:
        word = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
        return word.capitalize() if letter.isupper() else word.lower()

    return "_".join(map(name, symbols[1])) + "_" * bool(symbols[2])


def _plain_sign(sign: str) -> str:
    plain = unicodedata.normalize("NFKC", sign).translate(_SIGNS)
    return plain if plain.isascii() else sign
