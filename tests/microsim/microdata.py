"""Made-up persons in IBGE's codes and fixed-width form, for the tests and the benchmark."""

import io
import zipfile

import numpy as np
import pandas as pd

from analysis.microsim import synthetic_population

REAL_LENGTH = 3_830

# First column and width, as in the file of the fifth visit of 2023.
POSITIONS = {
    "Ano": (1, 4),
    "Trimestre": (5, 1),
    "UPA": (12, 9),
    "V1008": (28, 2),
    "V1014": (30, 2),
    "V1022": (32, 1),
    "V1032": (58, 15),
    "V2007": (94, 1),
    "V2009": (103, 3),
    "V2010": (106, 1),
    "V4019": (175, 1),
    "V5002A2": (478, 8),
    "VD3005": (647, 2),
    "VD4002": (651, 1),
    "VD4009": (657, 2),
    "VD4019": (684, 8),
    "VD5008": (791, 8),
}
LENGTH = 798


def coded_persons(people, year=2023):
    """The synthetic population under IBGE's names and codes, three to a household."""
    persons = synthetic_population(people)
    position = np.arange(people)
    own_business = (position % 4 == 0) & (persons["employed"] == 1)
    return pd.DataFrame(
        {
            "Ano": year,
            "Trimestre": 4,
            "UPA": 110_000_000 + persons["cluster"],
            "V1008": 1 + position % 15 // 3,
            "V1014": 10,
            "V1022": persons["area"].cat.codes + 1,
            "V1032": persons["weight"],
            "V2007": persons["sex"].cat.codes + 1,
            "V2009": persons["age"],
            "V2010": persons["race"].cat.codes + 1,
            "V4019": (2 - persons["formal"]).where(own_business),
            "V5002A2": persons["benefit"].replace(0, np.nan),
            "VD3005": persons["schooling"],
            "VD4002": persons["employed"].replace(0, np.nan),
            "VD4009": (2 - persons["formal"]).mask(own_business, 9),
            "VD4019": persons["earnings"],
            "VD5008": persons["income_per_head"],
        }
    )


def layout_text(length=LENGTH):
    """A layout in the form of IBGE's SAS program, padded to `length` by a last variable."""
    positions = POSITIONS | ({"V1032200": (length - 14, 15)} if length > LENGTH else {})
    lines = [
        f"@{start:04}   {name}   ${width}.   /* Descrição */"
        for name, (start, width) in positions.items()
    ]
    return "\r\n".join(["data pnadc;", "input", *lines, ";", "run;"])


def records(coded, length=LENGTH, ending=b"\r\n"):
    """The lines of a fixed-width file. Unused columns hold zeros."""
    lines = []
    for person in coded.to_dict("records"):
        line = bytearray(b"0" * length)
        for name, (start, width) in POSITIONS.items():
            digits = 8 if name == "V1032" else 0
            text = "" if pd.isna(person[name]) else f"{person[name]:0{width}.{digits}f}"
            line[start - 1 : start - 1 + width] = text[:width].rjust(width).encode()
        lines.append(bytes(line) + ending)
    return b"".join(lines)


def zipped(members):
    """A zip archive of the given names and contents."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
