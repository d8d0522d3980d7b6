"""The Minor Planet Center's packed numbers and designations."""

import re
import string

DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase
_LETTERS = string.ascii_uppercase.replace("I", "")
_SURVEYS = {"PLS": "P-L", "T1S": "T-1", "T2S": "T-2", "T3S": "T-3"}
_PROVISIONAL = re.compile(r"([CPDXAI]?)([A-L]\d\d)([A-Y])([0-9A-Za-z]\d)([0A-Za-z])")


def _base_62(text: str) -> int:
    return sum(DIGITS.index(digit) * 62**place for place, digit in enumerate(reversed(text)))


def _number(text: str) -> int:
    """Return a number whose first digit is in base 62, and the rest in base 10."""
    return DIGITS.index(text[0]) * 10 ** (len(text) - 1) + int(text[1:])


def unpack(text: str) -> str | None:
    """Return the readable form of a packed number or designation, or None if it is not one."""
    if not text.isascii():
        return None
    if re.fullmatch(r"[0-9A-Za-z]\d{4}", text):
        return str(_number(text))
    if re.fullmatch(r"~[0-9A-Za-z]{4}", text):
        return str(620_000 + _base_62(text[1:]))
    if comet := re.fullmatch(r"(\d{4})([PDI])\s*([a-z]{0,2})", text):
        return f"{int(comet[1])}{comet[2]}-{comet[3].upper()}".rstrip("-")
    if text[:3] in _SURVEYS and re.fullmatch(r"\d{4}", text[3:]):
        return f"{text[3:]} {_SURVEYS[text[:3]]}"
    if re.fullmatch(r"_[0-9A-Za-z][A-Y][0-9A-Za-z]{4}", text):
        cycle, letter = divmod(_base_62(text[3:]), len(_LETTERS))
        return f"{2000 + _base_62(text[1])} {text[2]}{_LETTERS[letter]}{620 + cycle}"
    if not (parts := _PROVISIONAL.fullmatch(text)):
        return None
    kind, year, half_month, order, last = parts.groups()
    prefix = f"{kind}/" if kind else ""
    if last.isupper():
        is_early = _number(year) < 1925 and not kind
        written = f"A{_number(year) % 1000}" if is_early else _number(year)
        return f"{prefix}{written} {half_month}{last}{_number(order) or ''}"
    fragment = "" if last == "0" else f"-{last.upper()}"
    return f"{prefix}{_number(year)} {half_month}{_number(order)}{fragment}"
