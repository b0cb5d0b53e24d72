"""Runs `backline transcribe` as a user does, and reads its MIDI files with mido. The one argument is the program."""
import csv
import math
import struct
import subprocess
import sys
import tempfile
import unittest
import wave
from pathlib import Path
from typing import Any, Callable

try:
    import mido  # type: ignore
except ImportError:
    print("skipped: install python3-mido")
    sys.exit(77)

RATE = 22050
TICK_S = 1 / 1920
MELODY = [40, 52, 52, 57, 64, 76, 59]
PROGRAM = sys.argv.pop(1)


def pluck(pitch: Callable[[float], float], seconds: float, level: float = 0.2) -> list[float]:
    """A string whose MIDI number is a function of the time, damped over its last 10 ms."""
    samples, phase = [], 0.0
    for frame in range(int(seconds * RATE)):
        time = frame / RATE
        gain = level * math.exp(-3 * time) * min(1, (seconds - time) / 0.01)
        samples.append(gain * sum(math.sin(partial * phase) / partial for partial in (1, 2, 3, 4)))
        phase += 2 * math.pi * 440 * 2 ** ((pitch(time) - 69) / 12) / RATE
    return samples


def steady(midi: int) -> Callable[[float], float]:
    return lambda _: midi


def rest(seconds: float) -> list[float]:
    return [0.0] * int(seconds * RATE)


def timed_messages(path: Path) -> list[tuple[float, Any]]:
    now, messages = 0.0, []
    for message in mido.MidiFile(path):
        now += message.time
        messages.append((now, message))
    return messages


class Transcribe(unittest.TestCase):
    phrase = rest(0.1) + [sample for index, midi in enumerate(MELODY)
                          for sample in pluck(steady(midi), 0.25, 0.1 + 0.04 * index)]

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def record(self, samples: list[float], name: str = "take.wav") -> Path:
        with wave.open(str(self.folder / name), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes(struct.pack(f"<{len(samples)}h", *(round(32767 * sample) for sample in samples)))
        return self.folder / name

    def attempt(self, take: Path, name: str, *options: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([PROGRAM, "transcribe", str(take), str(self.folder / name), *options],
                              capture_output=True, text=True, check=False)

    def transcribe(self, take: Path, name: str, *options: str) -> Path:
        done = self.attempt(take, name, *options)
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
        return self.folder / name

    def rows(self, take: Path, *options: str) -> list[dict[str, float]]:
        lines = self.transcribe(take, "notes.csv", *options).read_text().splitlines()
        self.assertEqual(lines[0], "onset_s,offset_s,midi,velocity,decided_s")
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(lines)]

    def test_the_midi_file_holds_the_notes_of_the_csv(self) -> None:
        take = self.record(self.phrase)
        rows = self.rows(take)
        self.assertEqual([row["midi"] for row in rows], MELODY)
        played = [pair for pair in timed_messages(self.transcribe(take, "NOTES.MID")) if not pair[1].is_meta]
        self.assertEqual([message.type for _, message in played], ["note_on", "note_off"] * len(MELODY))
        for index, (row, (start, on), (end, off)) in enumerate(zip(rows, played[::2], played[1::2])):
            self.assertEqual((on.note, off.note, on.velocity), (row["midi"], row["midi"], row["velocity"]))
            self.assertAlmostEqual(start, row["onset_s"], delta=TICK_S)
            self.assertAlmostEqual(end, row["offset_s"], delta=TICK_S)
            self.assertAlmostEqual(start, 0.1 + 0.25 * index, delta=0.015)
            self.assertGreater(row["decided_s"], row["onset_s"])

    def test_a_bend_is_one_note_with_an_announced_range(self) -> None:
        take = self.record(rest(0.1) + pluck(lambda time: 62 + min(2, max(0, 10 * (time - 0.2))), 0.6))
        self.assertEqual([row["midi"] for row in self.rows(take)], [62, 64])
        timed = timed_messages(self.transcribe(take, "bent.midi", "--bends"))
        self.assertEqual([message.note for _, message in timed if message.type == "note_on"], [62])
        controls = [(message.control, message.value) for _, message in timed if message.type == "control_change"]
        self.assertEqual(controls[:4], [(101, 0), (100, 0), (6, 2), (38, 0)])
        for when, semitones in ((0.25, 0), (0.41, 1), (0.65, 2)):
            wheel = [0] + [message.pitch for time, message in timed if message.type == "pitchwheel" and time < when]
            self.assertAlmostEqual(wheel[-1] / 4096, semitones, delta=0.2)

    def test_transposes_by_semitones_or_by_the_instruments_key(self) -> None:
        take = self.record(self.phrase)
        for option, shift in (("Bb", 2), ("-12", -12)):
            self.assertEqual([row["midi"] - shift for row in self.rows(take, f"--transpose={option}")], MELODY)

    def test_silence_gives_an_empty_file_and_says_so(self) -> None:
        done = self.attempt(self.record(rest(0.2)), "none.mid")
        self.assertEqual(done.returncode, 0)
        self.assertIn("no notes", done.stderr)
        self.assertTrue(all(message.is_meta for _, message in timed_messages(self.folder / "none.mid")))

    def test_a_mistake_is_named_and_changes_no_file(self) -> None:
        take = self.record(rest(0.2), "take.mid")
        (self.folder / "link.csv").symlink_to(take)
        (self.folder / "old.csv").write_text("kept")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for cause, source, *words in (("recording itself", "take.mid", "take.mid"),
                                      ("recording itself", "take.mid", "link.csv"),
                                      (".mid or .csv", "take.mid", "notes.txt"),
                                      ("cannot write", "take.mid", "absent/notes.csv"),
                                      ("absent.wav", "absent.wav", "old.csv"),
                                      ("old.csv", "old.csv", "new.csv"),
                                      ("guitar", "take.mid", "old.csv", "--instrument=gutar"),
                                      ("tracker", "take.mid", "old.csv", "--method=traker"),
                                      ("semitones", "take.mid", "old.csv", "--transpose=49")):
            with self.subTest(words):
                done = self.attempt(self.folder / source, *words)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stderr.count("\n"), 1)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)


if __name__ == "__main__":
    unittest.main()
