"""`xl-joints schedule` from CSV to CSV, against pandas reading and writing the same tables, in one run."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import OURS, best, judged, once, python


def survey(path, count):
    chance = np.random.default_rng(1)
    joints = {
        "Joint": [f"J{number}" for number in range(count)],
        "Dead [kN]": chance.uniform(10, 120, count).round(1),
        "Live [kN]": chance.uniform(10, 180, count).round(1),
        "Rows": chance.choice(["1+2+3+3", "4x2", "3x3", "1+2+2"], count),
        "d (mm)": chance.choice([16, 18, 20, 23], count),
        "Thickness [mm]": chance.uniform(8, 20, count).round(1),
        "Width [mm]": chance.integers(120, 300, count),
        "Edge [mm]": np.where(chance.random(count) < 0.1, np.nan, chance.integers(30, 60, count)),
        "Rust [mm]": chance.uniform(0, 3, count).round(2),
        "Missing": chance.integers(0, 3, count),
    }
    pd.DataFrame(joints).to_csv(path, index=False)


def main(folder):
    source, out, pickled = (str(folder / name) for name in ("in.csv", "out.csv", "out.pickle"))
    stresses = ["--set", "s1=100", "--set", "s2=150", "--set", "t=80"]
    command = [
        *OURS,
        "schedule",
        source,
        "--function",
        "SPLICE_CHECK",
        "--units",
        "kN-mm",
        *stresses,
        "-o",
        out,
        "--force",
    ]
    print(f"{'':<58}{'ours':>9}{'peer':>9}{'ratio':>8}")
    survey(source, 100_000)
    once(command)
    pd.read_csv(out).to_pickle(pickled)
    peer_code = (
        f"import pandas as pd; pd.read_csv({source!r}); pd.read_pickle({pickled!r}).to_csv({out!r}, index=False)"
    )
    ours, peer = best([command, python(peer_code)])
    met = [judged("100,000 joints, CPU s: pandas' read and write", ours.cpu, peer.cpu, 1.5)]
    survey(source, 1_000_000)
    met.append(judged("A million joints, CPU s: ours on a tenth of them", once(command).cpu, ours.cpu, 12))
    raise SystemExit(0 if all(met) else 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
