"""Prints the table of docs/notes.md. Usage: compare_notes.py PROGRAM PHRASES

PHRASES is a folder of mono NAME.flac files, each labelled by a NAME.csv with the columns onset_s and midi.
"""
import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import aubio  # type: ignore
import soundfile  # type: ignore

TOLERANCE_S = 0.05
PAPER_METHOD = "normalised"


class Note(NamedTuple):
    onset_s: float
    midi: int
    decided_s: float


def read_notes(path: Path) -> list[Note]:
    return [Note(float(row["onset_s"]), int(row["midi"]), float(row.get("decided_s", 0)))
            for row in csv.DictReader(path.read_text().splitlines())]


def instrument_of(name: str) -> str:
    if "bass" in name:
        return "bass"
    return "any" if any(word in name for word in ("clarinet", "piano", "cycfi")) else "guitar"  # cycfi has 8 strings


def ours(program: str, audio: Path, method: str) -> list[Note]:
    with tempfile.TemporaryDirectory() as folder:
        notes = Path(folder) / "notes.csv"
        subprocess.run([program, "transcribe", audio, notes, "--instrument", instrument_of(audio.stem),
                        "--method", method], check=True)
        return read_notes(notes)


def aubios(audio: Path) -> list[Note]:
    """With the window and hop of aubionotes. It says only when it decided, so its onset is put 50 ms before that."""
    hop = 256
    samples, rate = soundfile.read(audio, dtype="float32")
    detector = aubio.notes("default", 2 * hop, hop, rate)
    heard = ((end / rate, int(detector(samples[end - hop:end])[0])) for end in range(hop, len(samples), hop))
    return [Note(time - TOLERANCE_S, midi, time) for time, midi in heard if midi]


def judge(found: list[Note], labels: list[Note]) -> tuple[float, list[float]]:
    """F1, and the milliseconds from each found note's labelled onset to its decision."""
    spare, delays = list(found), []
    for label in labels:
        fitting = [note for note in spare
                   if note.midi == label.midi and abs(note.onset_s - label.onset_s) <= TOLERANCE_S]
        if fitting:
            spare.remove(fitting[0])
            delays.append(1000 * (fitting[0].decided_s - label.onset_s))
    return 2 * len(delays) / (len(found) + len(labels)), delays


def main(program: str, phrases: str) -> None:
    print(f"| Phrase | Notes | F1 | Median delay | 90% within | F1, `{PAPER_METHOD}` | F1, aubio |")
    print("|---" * 7 + "|")
    for path in sorted(Path(phrases).glob("*.csv")):
        labels, audio = read_notes(path), path.with_suffix(".flac")
        score, delays = judge(ours(program, audio, "tracker"), labels)
        rivals = (judge(found, labels)[0] for found in (ours(program, audio, PAPER_METHOD), aubios(audio)))
        print(f"| {path.stem} | {len(labels)} | {score:.2f} | {statistics.median(delays):.0f} ms "
              f"| {statistics.quantiles(delays, n=10)[-1]:.0f} ms |", " | ".join(f"{f1:.2f}" for f1 in rivals), "|")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
