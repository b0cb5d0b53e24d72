#!/usr/bin/python3 -B
"""Prints the tables of docs/pitch.md, by running `backline pitch` and aubio on a folder of labelled recordings."""
import argparse
import csv
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterable, Sequence

import aubio  # type: ignore[import]
import numpy as np
import soundfile  # type: ignore[import]
from numpy.typing import NDArray

Array = NDArray[np.float64]

RATE = 48000
GRID = 128  # every method is read this often, in frames at RATE
LEAD_IN_S = 0.1
PITCH_METHODS = ("tracker", "peaks", "amdf", "spectrum", "autocorrelation", "normalised")
ONSET_METHODS = ("tracker", "energy", "leaky", "envelope")
PEERS = ("yinfast", "yinfft")
FAMILIES = ("guitar", "bass", "other")
NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")


@dataclass(frozen=True)
class Note:
    instrument: str
    midi: int
    f0_hz: float
    onset_s: float
    audio: Array
    rate: int = RATE


@dataclass(frozen=True)
class Verdict:
    """How one method did on one note."""

    steady_cents: float
    wrong_share: float
    lock_ms: float


def family(instrument: str) -> str:
    return {"electric": "guitar", "acoustic": "guitar", "bass": "bass"}.get(instrument.split("-")[0], "other")


def range_of(instrument: str) -> str:
    eight_strings = instrument == "electric-cycfi"
    return "any" if eight_strings or family(instrument) == "other" else family(instrument)


def read_notes(folder: Path) -> list[Note]:
    """Each note's first second, after a little silence."""
    notes = []
    for row in csv.DictReader((folder / "notes.csv").read_text().splitlines()):
        onset_s = float(row["onset_s"]) + LEAD_IN_S
        audio = np.concatenate([np.zeros(int(LEAD_IN_S * RATE)), soundfile.read(folder / row["file"])[0]])
        notes.append(Note(row["instrument"], int(row["midi"]), float(row["f0_hz"]), onset_s,
                          audio[:int((onset_s + 1.02) * RATE)]))
    return notes


def resampled(note: Note, rate: int) -> Note:
    padded = 2 * RATE  # whole seconds, so that the ratio is exact and the end does not wrap round
    audio = np.fft.irfft(np.fft.rfft(note.audio, padded), 2 * rate) * rate / RATE
    return replace(note, audio=audio[:len(note.audio) * rate // RATE], rate=rate)


def with_hum(note: Note, mains_hz: int) -> Note:
    """Adds hum and white hiss, each 40 dB below the note's loudest 100 ms."""
    time = np.arange(len(note.audio)) / RATE
    hum = np.zeros(len(time))
    for harmonic, size in ((1, 1), (2, 0.3), (3, 0.5), (5, 0.2)):
        hum += size * np.sin(2 * np.pi * harmonic * mains_hz * time + harmonic)
    hiss = np.random.default_rng(note.midi).normal(0, 1, len(time))
    loudest = max(np.std(note.audio[start:start + RATE // 10]) for start in range(0, RATE, RATE // 10))
    return replace(note, audio=note.audio + 0.01 * loudest * (hum / np.std(hum) + hiss))


def run_pitch(backline: Path, file: Path, *options: str) -> Array:
    lines = subprocess.run([str(backline), "pitch", str(file), *options], check=True, capture_output=True,
                           text=True).stdout.splitlines()
    return np.array([[float(cell) for cell in line.split(",")] for line in lines[1:]])


def track(backline: Path, method: str, note: Note) -> tuple[Array, Array]:
    """The times and frequencies of a method's estimates."""
    if method in PEERS:
        detector = aubio.pitch(method, 4096 if family(note.instrument) == "bass" else 2048, GRID, note.rate)
        detector.set_silence(-90)
        hops = note.audio[:len(note.audio) // GRID * GRID].astype(np.float32).reshape(-1, GRID)
        return np.arange(1.0, len(hops) + 1) * GRID / note.rate, np.array([detector(hop)[0] for hop in hops])
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        soundfile.write(file.name, note.audio, note.rate, subtype="FLOAT")
        rows = run_pitch(backline, Path(file.name), "--instrument", range_of(note.instrument), "--method", method)
    return rows[:, 0], rows[:, 1]


def judge(backline: Path, method: str, note: Note) -> Verdict:
    times, frequencies = track(backline, method, note)
    grid = np.arange(GRID / RATE, note.onset_s + 1, GRID / RATE)
    latest = np.concatenate([np.zeros(1), frequencies])[np.searchsorted(times, grid + 1e-5)]
    cents = np.abs(1200 * np.log2(np.maximum(latest, 1e-9) / note.f0_hz))
    age = grid - note.onset_s
    run = int(0.1 * RATE / GRID)
    locked = (np.convolve(cents <= 50, np.ones(run), "valid") == run) & (age[:len(age) - run + 1] >= 0)
    return Verdict(float(np.median(cents[(age >= 0.25) & (age <= 0.75)])), float(np.mean(cents[age >= 0.05] > 50)),
                   1000 * float(age[np.argmax(locked)]) if locked.any() else 1000)


def summary(notes: Sequence[Note], verdicts: Sequence[Verdict]) -> list[str]:
    """One cell for each figure, with guitar, bass and the other instruments side by side."""
    groups = [[verdict for note, verdict in zip(notes, verdicts) if family(note.instrument) == name]
              for name in FAMILIES]

    def steady(group: list[Verdict]) -> str:
        right = [verdict.steady_cents for verdict in group if verdict.steady_cents <= 50]
        return f"{np.median(right):.1f}" if right else "-"

    def lock(group: list[Verdict], percentile: int) -> str:
        time_ms = np.percentile([verdict.lock_ms for verdict in group], percentile)
        return f"{time_ms:.0f}" if time_ms < 900 else "-"

    return [" / ".join(cells) for cells in (
        [str(sum(verdict.steady_cents > 50 for verdict in group)) for group in groups],
        [f"{100 * np.mean([verdict.wrong_share for verdict in group]):.1f}" for group in groups],
        [steady(group) for group in groups],
        [lock(group, 50) for group in groups[:2]],
        [lock(group, 95) for group in groups[:2]])]


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for cells in (heads, ["---"] * len(heads), *rows):
        print("| " + " | ".join(cells) + " |")
    print()


def print_pitch_tables(backline: Path, notes: Sequence[Note]) -> None:
    figures = ("Wrong notes", "Wrong frames, %", "Steady error, cents", "Lock, median ms", "Lock, p95 ms")
    verdicts = {method: [judge(backline, method, note) for note in notes] for method in PITCH_METHODS + PEERS}
    print_table(("Method", *figures), ([f"aubio {method}" if method in PEERS else f"`{method}`",
                                        *summary(notes, found)] for method, found in verdicts.items()))

    conditions: dict[str, Callable[[Note], Note]] = {
        "44.1 kHz": lambda note: resampled(note, 44100),
        "96 kHz": lambda note: resampled(note, 96000),
        "20 dB quieter": lambda note: replace(note, audio=note.audio / 10),
        "50 Hz hum and hiss": lambda note: with_hum(note, 50),
        "60 Hz hum and hiss": lambda note: with_hum(note, 60),
    }
    print_table(("`tracker` with", *figures),
                ([name, *summary(notes, [judge(backline, "tracker", change(note)) for note in notes])]
                 for name, change in conditions.items()))

    def claim(instrument: str, lowest_midi: int, method: str) -> list[str]:
        tried = [(note.midi, verdict.steady_cents <= 50) for note, verdict in zip(notes, verdicts[method])
                 if note.instrument == instrument and lowest_midi <= note.midi <= 91]
        names = [f"{NOTE_NAMES[midi % 12]}{midi // 12 - 1}" for midi, _ in tried]
        missed = [name for name, (_, right) in zip(names, tried) if not right]
        return [f"{instrument}, {names[0]} to {names[-1]}", f"`{method}`",
                f"{len(tried) - len(missed)} of {len(tried)}", ", ".join(missed) or "none"]

    print_table(("Recordings", "Method", "Right", "Missed"),
                (claim(instrument, lowest_midi, method)
                 for instrument, lowest_midi in (("clarinet", 51), ("piano-upright", 43))
                 for method in ("autocorrelation", "normalised")))


def onset_cell(backline: Path, method: str, phrases: Sequence[Path]) -> str:
    """Precision, recall and median delay. A report counts from 50 ms before a label to 80 ms after it."""
    labelled, reported, delays = 0, 0, []
    for labels in phrases:
        spliced = labels.stem.startswith("spliced-")
        instrument = range_of(labels.stem.removeprefix("spliced-")) if spliced else "guitar"
        rows = run_pitch(backline, labels.with_suffix(".flac"), "--instrument", instrument, "--method", method,
                         "--onsets")
        unmatched = [float(row[0]) for row in rows]
        reported += len(unmatched)
        for label in csv.DictReader(labels.read_text().splitlines()):
            labelled += 1
            onset_s = float(label["onset_s"])
            if near := [time for time in unmatched if -0.05 <= time - onset_s <= 0.08]:
                unmatched.remove(near[0])
                delays.append(1000 * (near[0] - onset_s))
    if not delays:
        return "-"
    return f"{100 * len(delays) / reported:.0f} / {100 * len(delays) / labelled:.0f} / {round(np.median(delays))}"


def print_onset_table(backline: Path, folder: Path) -> None:
    patterns = {"Electric guitars": "spliced-electric-*", "Acoustic guitar": "spliced-acoustic-*",
                "Bass": "spliced-bass-*", "Piano": "spliced-piano-*", "Clarinet": "spliced-clarinet",
                "Played solo": "guitarset-solo"}
    groups = [sorted((folder / "phrases").glob(f"{pattern}.csv")) for pattern in patterns.values()]
    print_table(("Method", *patterns), ([f"`{method}`", *(onset_cell(backline, method, group) for group in groups)]
                                        for method in ONSET_METHODS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", type=Path, help="folder with notes.csv, notes/ and phrases/, all at 48 kHz")
    parser.add_argument("--backline", type=Path, default=Path("build/bin/backline"))
    options = parser.parse_args()
    if not (options.recordings / "notes.csv").is_file():
        parser.error(f"{options.recordings} has no notes.csv; name the folder of labelled recordings")
    if not options.backline.is_file():
        parser.error(f"{options.backline} does not exist; build it, or name it with --backline")
    print_pitch_tables(options.backline.resolve(), read_notes(options.recordings))
    print_onset_table(options.backline.resolve(), options.recordings)


if __name__ == "__main__":
    main()
