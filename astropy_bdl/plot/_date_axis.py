"""An axis of nights, whose dates are counted from J2000."""

import numpy as np

from .._text.written_dates import MONTHS
from ._captions import calendar_dates, year_in_words

MOST_NIGHTS = 1831  # five years: more would be thinner than a printer's dot
# The days of the month to mark, and about how many days lie between the marks.
_MARKED_DAYS = {1: range(1, 32), 5: (1, 6, 11, 16, 21, 26), 10: (1, 11, 21)}


def check_count(dates: range) -> None:
    """Refuse more nights than a chart can show."""
    if len(dates) > MOST_NIGHTS:
        raise ValueError(
            f"A chart holds at most five years, not {len(dates):,} nights: shorten the span."
        )


def date_ticks(dates: np.ndarray, calendar: str, room: int) -> tuple[np.ndarray, list[str]]:
    """Return about `room` dates at most, and their labels."""
    years, months, days = calendar_dates(dates, calendar)
    names = np.array([name[:3] for name in MONTHS])[months - 1]
    for spacing, marked in _MARKED_DAYS.items():
        if len(dates) <= room * spacing:
            (rows,) = np.nonzero(np.isin(days, marked))
            rows = rows[np.diff(rows, append=rows[-1] + spacing) > 0.7 * spacing]  # 26 February
            return dates[rows], [f"{days[row]} {names[row]}" for row in rows]
    every = next((n for n in (1, 3, 6) if len(dates) <= room * 31 * n), 12)
    (rows,) = np.nonzero((days == 1) & ((months - 1) % every == 0))
    return dates[rows], [f"{names[row]} {year_in_words(int(years[row]))}" for row in rows]


def ticks_in_a_row(dates: np.ndarray, calendar: str, room: int) -> tuple[np.ndarray, list[str]]:
    """Return `date_ticks` for labels side by side, where only January has room for its year."""
    ticks, labels = date_ticks(dates, calendar, room)
    return ticks, [text[:3] if text[0].isalpha() and text[:3] != "Jan" else text for text in labels]
