"""How units are written on drawings and makers' sheets, brought to the spelling that pint reads."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    r"\b(lbs|lbm)\b": "lb",
    r"\b((?:[kM]|da)?N)(c?m|mm)(s?)\b": r"\1*\2*\3",
    r"\b(kgf?|kp|g)(c?m|mm)(s?)\b": r"\1*\2*\3",
    r"\b(lbf?)(ft|in)(s?)\b": r"\1*\2*\3",
    r"\b(ft|in)(lbf?)\b": r"\1*\2",
    r"\*(?=$|[*/^)])": "",
    r"\bkp\b": "kgf",
    r"\bbhp\b": "hp",
    r"/°": "/deg",
    # To pint these are gigaradians, gons and grains.
    r"\b(m?)(?:[Gg]rad|GRAD)s?\b": r"\1deg",
    r"\bgrs?\b": "g",
}
# Case carries meaning in a prefix (mPa, MPa), so only these may be typed in any case.
_ANY_CASE = {
    u.lower(): u for u in ("rpm", "Hz", "bar", "psi", "kPa", "kg", "kW", "hp", "deg", "lb")
}

_CRANK_DEGREES = re.compile(
    r"(?:°|deg(?:rees?)?|grad|град(?:ус(?:ов|а)?)?)\.?\s*"
    r"(?:CA|KW|crank(?: angle)?|п\.?\s?к\.?\s?в)\b\.?"
    r"|\bCAD\b|\bCA\s*(?:°|deg\b)",
    re.IGNORECASE,
)
_PHRASES = {
    r"\bл\.?\s?с\b\.?": "PS",
    r"\b(?:об|U|Umdr|tr)\.?\s*/": "rev/",
    r"\bкол\.?\s*/": "1/",
    r"\bкГ(?![сц])": "кгс",  # Old Russian books write the kilogram-force with a capital.
}
# "кгсм" is left out: it could be кгс·м or кг·см, which differ a hundredfold.
_RUSSIAN = dict(
    re.findall(
        r"(\w+)=(\w+)",
        "м=m см=cm мм=mm км=km г=g гр=g кг=kg т=t кгс=kgf тс=tf с=s сек=s мс=ms мин=min ч=h "
        "рад=rad град=deg градус=deg градуса=deg градусов=deg об=rev Гц=Hz Н=N кН=kN МН=MN даН=daN "
        "Нм=Nm кНм=kNm МНм=MNm Нмс=Nms кгм=kgm Па=Pa кПа=kPa МПа=MPa ГПа=GPa бар=bar ат=at атм=atm "
        "ата=ata ати=atü Вт=W кВт=kW МВт=MW Дж=J кДж=kJ л=L",
    )
)
_WORDS = {
    "upm": "rpm",
    "sek": "s",
    "grd": "deg",
    "mkp": "kgf*m",
    "mkg": "kg*m",
    "cmkp": "kgf*cm",
    "cmkg": "kg*cm",
    "gr": "g",
    "gramm": "g",
} | {
    unit.lower(): unit
    for unit in re.findall(
        r"\w+",
        "N kN daN Nm kNm daNm Nms kNms Ncm Pa GPa PS rad min s cm ft in "
        "kgf kp kgm kgcm kgfm kgfcm kpm kpcm lbf cpm vpm cps",
    )
}
_MEGA = {unit.lower(): unit for unit in ("MPa", "MN", "MNm", "MNms", "MW")}


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """kg·m², kgm2 and kg m^2 all become kg*m^2."""
    unit = _normal(text)
    unit = re.sub(r"\s*([/^])\s*", r"\1", unit.replace("**", "^"))
    unit = re.sub(r"(?<=[A-Za-z])(-?\d)\b", r"^\1", unit)
    unit = re.sub(r"\s*[·⋅∙•×*]\s*|\s+|(?<=[A-Za-z])[-.](?=[A-Za-z])", "*", unit).rstrip(".")
    for spelling, meaning in _SPELLINGS.items():
        unit = re.sub(spelling, meaning, unit)
    return re.sub(r"[A-Za-z]+", lambda word: _ANY_CASE.get(word[0].lower(), word[0]), unit)


def respelled(text: str) -> str:
    """A second reading, for what means nothing as it stands: German, Russian or a careless case.

    An M stays mega and an m stays milli, except in MM and in an M that stands alone.
    """
    unit = _CRANK_DEGREES.sub("deg", _normal(text))
    for phrase, meaning in _PHRASES.items():
        unit = re.sub(phrase, meaning, unit)
    return re.sub(r"[^\W\d_]+", lambda word: _word(word[0]), unit)


def _word(word: str) -> str:
    lower = word.lower()
    if word in ("M", "MM"):
        return lower
    if word[0] == "M" and lower in _MEGA:
        return _MEGA[lower]
    if word[0] == "M" and lower != "min":
        return word
    return _RUSSIAN.get(word) or _WORDS.get(lower, word)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text.strip().replace("º", "°")).replace("−", "-")
