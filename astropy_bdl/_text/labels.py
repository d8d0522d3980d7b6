"""Names as people type them: kept exactly as labels, and compared loosely to look them up."""

import re
import unicodedata

# Control characters, line separators, bytes that were not text, and what XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def checked_label(label: str) -> str:
    """Return a label as it is, if every table and chart can hold it."""
    if bad := _UNPRINTABLE.search(label):
        raise ValueError(
            f"the label {label!r} has the control character U+{ord(bad[0]):04X}, which tables and "
            "charts cannot hold: take it out"
        )
    return label


def words(name: str) -> list[str]:
    """Return a name's words in lower case, without accents or punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


def either(choices: list[str], most: int = 6) -> str:
    """Return the first choices as ``a, b or c``."""
    if len(choices) > most:
        choices = [*choices[:most], f"one of {len(choices) - most} more"]
    return " or ".join(filter(None, (", ".join(choices[:-1]), choices[-1])))
