"""One made-up asteroid and one made-up comet, written in each format from its description."""

import json

from .helpers import from_horizons

EPOCH = 2461000.5  # 2025 November 21
ROCK_MOTION = 0.9856076686 / 2.5**1.5  # degrees a day, by Gauss's constant
ROCK_PERIHELION = EPOCH - 33.12345 / ROCK_MOTION


def rock():
    return from_horizons("", EPOCH, 0.2, 2.0, ROCK_PERIHELION, 80.54321, 150.98765, 7.13579)


def comet():
    """Its perihelion is on 2026 March 4.25."""
    return from_horizons("", EPOCH, 1.001234, 0.876543, 2461103.75, 300.4321, 12.3456, 123.4567)


def mpcorb_line(packed="A0345", name="(100345) Rock", magnitudes="12.25  0.25", tail=""):
    return (
        f"{packed:7} {magnitudes:11} K25BL  33.12345  150.98765   80.54321    7.13579  0.2000000  "
        f"{ROCK_MOTION:10.8f}   2.5000000  0 MPO000000   100  10 2001-2025 0.50 M-v 3Ek Someone    "
        f"0000 {name:28}20250101{tail}"
    )


def comet_line(packed="    CK25X010", name="C/2025 X1 (Müller-O'Neil)", epoch="20251121"):
    return (
        f"{packed:12}  2026 03  4.2500  0.876543  1.001234   12.3456  300.4321  123.4567  "
        f"{epoch:8}   8.5  4.0  {name:56} MPEC 2025-X99"
    )


MPCORB_HEADER = f"""ORBITS OF MINOR PLANETS

Some lines of prose stand here, with commas, e, h and numbers such as 2000.

Des'n     H     G   Epoch     M        Peri.      Node       Incl.       e            n           a
{"-" * 160}
"""
MPCORB = f"{MPCORB_HEADER}{mpcorb_line()}\n\n{mpcorb_line('K24Y04R', '     2024 YR4', '')}\n"

_SBDB_ROCK = {"e": ".2", "q": "2.0", "i": "7.13579", "om": "80.54321", "w": "150.98765"}
_SBDB_ROCK |= {"tp": repr(ROCK_PERIHELION)}
_MPC_ANGLES = {"e": 0.2, "i": 7.13579, "Node": 80.54321, "Peri": 150.98765}

ROCK_FILES = {
    "MPCORB": MPCORB,
    "extended": mpcorb_line(tail=f" {ROCK_PERIHELION:.5f} 1995 XA    2001 AB12") + "\n",
    "xephem": "# A comment\n100345 Rock|1995 XA,e,7.13579,80.54321,150.98765,2.5,,0.2,33.12345,"
    "11/21.0/2025,2000,H12.25,0.25\n",
    "csv": '"full_name","epoch.mjd","a","e","i","om","w","ma","H","G"\n'
    '"100345 Rock (1995 XA)",61000,2.5,.2,7.13579,80.54321,150.98765,33.12345,12.25,.25\n',
    "spreadsheet": "My asteroids;;\npdes;name;epoch;q;e;i;om;w;tp;ma;H;G\n;;;;\n100345;Rock;"
    f"2.461.000,5;2;0,2;7,13579;80,54321;150,98765;{ROCK_PERIHELION:.0f};33,12345;12,25;0,25\n",
    "query": json.dumps(
        {
            "fields": ["full_name", "epoch", *_SBDB_ROCK, "H", "G", "M1"],
            "data": [["  100345 Rock", str(EPOCH), *_SBDB_ROCK.values(), "12.25", 0.25, None]],
        }
    ),
    "lookup": json.dumps(
        {
            "object": {"fullname": "100345 Rock (1995 XA)"},
            "orbit": {
                "epoch": str(EPOCH),
                "elements": [{"name": key, "value": value} for key, value in _SBDB_ROCK.items()],
            },
            "phys_par": [
                *({"name": "H", "value": "12.25"}, {"name": "G", "value": "0.25"}),
                {"name": "I", "value": "50-500"},  # the thermal inertia, and not the inclination
            ],
        }
    ),
    "mpc_extended": json.dumps(
        [
            {"Number": "(100345)", "Name": "Rock", "Principal_desig": "1995 XA", "Epoch": EPOCH}
            | {"M": 33.12345, "a": 2.5, "H": 12.25, "G": 0.25, **_MPC_ANGLES}
        ]
    ),
    "mpc_orb": json.dumps(
        {
            "COM": {
                "coefficient_names": ["q", "e", "i", "node", "argperi", "peri_time"],
                "coefficient_values": [
                    *(2.0, 0.2, 7.13579, 80.54321, 150.98765, ROCK_PERIHELION - 2400000.5)
                ],
            },
            "epoch_data": {"epoch": 61000.0, "timeform": "MJD", "timesystem": "TDT"},
            "magnitude_data": {"H": 12.25, "G": 0.25},
            "designation_data": {"permid": "100345", "iau_name": "Rock"},
        }
    ),
    "horizons": f"""JPL/HORIZONS            100345 Rock (1995 XA)         2026-Jan-01 00:00:00
  EPOCH=  {EPOCH} ! 2025-Nov-21.00 (TDB)         RMSW= n.a.
   EC= .2                  QR= 2.                  TP= {ROCK_PERIHELION}
   OM= 80.54321            W=  150.98765           IN= 7.13579
   B= 1.0                  MOID= 1.0               TP= 2025-Jul-11.15
   GM= n.a.                H= 12.25                G= .250
""",
}
COMET_FILES = {
    "CometEls": comet_line() + "\n",
    "cometels": json.dumps(
        [
            {"Year_of_perihelion": 2026, "Month_of_perihelion": 3, "Day_of_perihelion": 4.25}
            | {"Perihelion_dist": 0.876543, "e": 1.001234, "Peri": 12.3456, "Node": 300.4321}
            | {"i": 123.4567, "Epoch_year": 2025, "Epoch_month": 11, "Epoch_day": 21}
            | {"H": 8.5, "G": 4.0, "Designation_and_name": "C/2025 X1 (Müller-O'Neil)"}
        ]
    ),
    "csv": "pdes,name,prefix,epoch_cal,e,q,i,om,w,tp_cal,M1,K1\n2025 X1,Müller-O'Neil,C,"
    "20251121.0,1.001234,.876543,123.4567,300.4321,12.3456,2026-03-04.25,8.5,10.\n",
}
