"""Comparing users' words whatever their case, accents and punctuation, and the words that every table shares."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from fleetlife.core.messages import tables
from fleetlife.core.notices import Notice

Vocabulary = Mapping[str, Sequence[str]]
"""For each role that a column can play, patterns for its `key`, the surest first."""

_FILLERS = {"de", "del", "la", "el", "los", "las", "en", "of", "the", "in", "do", "da"}
_MISSING = {"", "na", "n a", "n d", "nd", "s d", "nan", "nat", "null", "none", "sin dato", "sin datos", "unknown"}

TIME_UNITS = {
    "seconds": "s sec secs second seconds seg segundo segundos",
    "minutes": "min mins minute minutes minuto minutos",
    "hours": "h hr hrs hs hour hours hora horas horometro horimetro hourmeter smu",
    "days": "d day days dia dias",
    "weeks": "wk week weeks semana semanas",
    "months": "month months mes meses",
    "years": "y yr yrs year years ano anos anio anios",
    "km": "km kms kilometres kilometers kilometros kilometraje",
    "miles": "mi mile miles milla millas milhas mileage",
    "cycles": "cycle cycles ciclo ciclos",
}
_TIME_UNIT = {word: unit for unit, words in TIME_UNITS.items() for word in words.split()}
_CURRENCY = re.compile(
    r"[A-Z]{0,3} ?[$€£¥₡₲₹₱]|\$U|S/\.?|Bs\.?|Q|UF|UTM|"
    r"(?i:USD|EUR|GBP|AUD|CAD|NZD|CHF|JPY|CNY|INR|ZAR|BRL|MXN|COP|CLP|ARS|PEN|BOB|UYU|PYG|VES|CRC|GTQ|DOP|HNL|NIO|PAB"
    r"|SEK|NOK|DKK|PLN|euros?|pesos?|soles|dollars?|d[oó]lares)"
)

MACHINE = (
    r"(unit|asset|equipment|equip|eq|equipo|equipamento|maquina|machine|unidad|unidade|activo|ativo|vehicle|vehiculo"
    r"|veiculo|truck|camion|caminhao|serial|serie|placa|matricula|patente|turbine|turbina|wtg|aerogenerador|aircraft"
    r"|aeronave|bus|autobus|locomotive|locomotora|vessel|buque|device|dispositivo)"
)
_PLANT = (
    r"(engine|motor|pump|bomba|compressor|compresor|generator|generador|transformer|transformador|excavator"
    r"|excavadora|loader|cargador|tractor|crane|grua|forklift|montacargas|elevator|ascensor)"
)
_ID_BEFORE = r"((id|cod|codigo|no|n|nro|num|numero|nombre|nome|tag) )"
_ID_AFTER = r"( ?(id|no|n|nr|num|number|code|tag|name|key))"
SYSTEM = rf"{_ID_BEFORE}?(system|sistema){_ID_AFTER}?"
UNIT = (
    r"(unit|asset|equipment|equipo|equipamento|maquina|machine|unidad|activo|ativo|tag|vehicle|vehiculo)",
    rf"{_ID_BEFORE}?{MACHINE}{_ID_AFTER}?|equnr|(fleet|frota|flota){_ID_AFTER}|{_ID_BEFORE}(frota|economico|interno)",
    rf"{_ID_BEFORE}?{_PLANT}{_ID_AFTER}?|(technical object|objeto tecnico)",
    r"(functional|funct?) loc(ation)?|floc|tplnr|ubic(ac|acion)? tec(n|nica)?|loc(al)? instal(acao)?",
    SYSTEM,
)
"""A machine, then what may be a part of one, then where it stands in SAP, and last what often names its parts."""

IN_SERVICE = (
    r"(service|servicio|puesta (servicio|marcha)|install(ed|ation)?|instalacion|commission(ed|ing)?|purchased?"
    r"|acquisition|acquired|compra|alta|adquisicion|aquisicao|instalacao|instalad[oa]|servico|start up)"
)
BUILT = (
    r"(year|yr|ano|date|fecha) (built|made|manufactured?|fabricacion|fabricacao|construccion|modelo)"
    r"|(build|built|model|manufacture|manufacturing|construction) (year|date)|built"
)

AMOUNTS = ("cost", "count", "gap", "revenue", "resale", "values")
"""The roles whose numbers add up, so that a cell merged down several rows must count once."""
BEGINNINGS = ("in_service", "purchased", "overhauled")
DATES = ("date", *BEGINNINGS)
YES = re.compile(r"1( 0+)?(e 0+)?|yes|y|si|sim|true|verdadero|verdadeiro|x")
NO = re.compile(r"0( 0+)?(e 0+)?|no|n|nao|false|falso")
UNSAVED = "#FORMULA"
"""Stands in a cell for a formula whose value the workbook does not hold."""

_ERROR = re.compile(r"#[¡¿]?(?:[A-ZÚ/0]+[!?]|N/[AD]|[A-Z]{3,})")
_GLUED = re.compile(
    r"\b(?:in(?=service))?(purchase|install|installation|service|commission|acquisition|report|fail|failure|event"
    r"|start|work|order|total|repair|engine|operating|model|year)(date|type|order|cost|price|hours|mode|year|built|made)\b"
)
_BESIDE_DISTANCE = re.compile(
    r"miles|mileage|age|time|odometer|meter|reading|distance|life|lifetime|ttf|tbf|gap|interval|total|cumulative|cum|at"
    r"|to|in|of|per|year|annual|failures?|between|since|last|new|vehicle|unit|driven|use|usage|service|entry|start|end"
    r"|operating|running|\d+"
)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words with no accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text[:300]) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


@lru_cache(maxsize=4096)
def key(header: str) -> str:
    """A header as a vocabulary sees it: folded, with camel case split and without its unit or small words."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:300])
    text = re.sub(r"\([^)]*\)|\[[^\]]*\]", " ", text).strip() or text
    words = _GLUED.sub(r"\1 \2", fold(text.replace("º", " ").replace("&", " and "))).split()
    return " ".join(word for word in words if word not in _FILLERS and not (len(word) == 3 and is_currency(word)))


def role_of(header: str, vocabulary: Vocabulary) -> tuple[int, str] | None:
    """The role that a header most surely names, after its rank."""
    name = key(header)
    found = [
        (rank, order, role)
        for order, (role, patterns) in enumerate(vocabulary.items())
        for rank, pattern in enumerate(patterns)
        if name and re.fullmatch(pattern, name)
    ]
    return (min(found)[0], min(found)[2]) if found else None


def identity(name: str) -> str:
    """What makes two spellings of a name the same unit or mode."""
    plain = name if name.isascii() else "".join(c for c in unicodedata.normalize("NFKC", name) if c.isprintable())
    plain = plain.strip().casefold()
    return plain[:-2] if plain.endswith((".0", ",0")) and plain[:-2].isdigit() else plain


def class_identity(name: str) -> str:
    """Camión and Camion are one class."""
    return "".join(c for c in unicodedata.normalize("NFD", identity(name)) if not unicodedata.combining(c)).rstrip(" .")


def loose(name: str) -> str:
    """A name without its case, marks or leading zeros, so that T-01 and t 1 are alike."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d]+", fold(name.removesuffix(".0"))))


def is_missing(text: str) -> bool:
    """Whether a cell says that it has no value, as blanks, dashes, n/a and spreadsheet errors do."""
    return fold(text) in _MISSING or is_error(text)


def is_error(text: str) -> bool:
    """Whether a cell holds a spreadsheet's error, such as #REF!."""
    return bool(_ERROR.fullmatch(text))


def is_currency(text: str) -> bool:
    return bool(_CURRENCY.fullmatch(text))


def currency_in(header: str) -> str:
    """The currency that a header names, if any."""
    return next((word for word in re.split(r"[\s()\[\]_,]+", header) if len(word) > 0 and is_currency(word)), "")


def time_unit(word: str) -> str | None:
    """The unit of time or use that a word stands for."""
    return _TIME_UNIT.get(fold(word))


def time_unit_in(header: str) -> str | None:
    """The one unit of time that a header names, in its brackets if it has any."""
    for part in (*re.findall(r"[(\[]([^)\]]*)", header), header):
        words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", part)).split()
        if _miles_are_thousands(header):
            words = [word for word in words if word != "miles"]
        units = {_TIME_UNIT.get(word) for word in words if word not in ("y", "s", "d") or len(words) == 1} - {None}
        if len(units) == 1:
            return units.pop()
    return None


def _miles_are_thousands(header: str) -> bool:
    """Whether "miles" is the Spanish word, as it is unless the rest of the header is English about distance."""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", header)).split()
    return "miles" in words and not all(map(_BESIDE_DISTANCE.fullmatch, words))


def is_scaled(header: str) -> bool:
    """Whether a header says that its numbers are thousands or millions."""
    if _miles_are_thousands(header) and re.search(r"\(miles\b|\ben miles\b", header.lower()):
        return True
    return bool(
        re.search(r"\b(thousands?|millions?|miles de|millones|000s?|x ?1 ?000|k ?(usd|eur))\b", fold(header))
    ) or bool(re.search(r"\b[kKM]{1,2} ?[$€]|[$€] ?[kKM]\b", header))


def listed(items: Sequence[object], most: int = 8) -> Notice:
    """The first few of some rows or names, as a value for a message."""
    if len(items) <= most:
        return tables.WHOLE_LIST(items=items)
    return tables.SHORTENED_LIST(items=items[:most], more=len(items) - most)
