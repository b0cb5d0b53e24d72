// The piano roll, MIDI learn and the MIDI settings, with a JACK server of the test's own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { Rig, rigFor, until } from "../support/rig.js";
import { pairedTablet } from "../support/socket.js";

const READ_NOTES = `import io, mido, sys
print(*[m.note for m in mido.MidiFile(file=io.BytesIO(sys.stdin.buffer.read())) if m.type == "note_on"])`;

test("with a MIDI system", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  const name = String(rig.env.JACK_DEFAULT_SERVER);
  rig.run("jackd", "-n", name, ..."-r -S -d dummy -r 48000 -p 512".split(" "));
  await rig.run("jack_wait", "--server", name, "--wait").ended;
  await rig.serve();
  await Promise.all([rig.stock(), rig.web()]);
  const tablet = await pairedTablet(rig);
  const { hand } = tablet;

  await t.test("the roll collects notes, exports them for another program, and replays them", async () => {
    await hand.open("Notes");
    const heard = rig.run("backline", "ctl", "--server", `127.0.0.1:${rig.port}`, "notes");
    await hand.sees("Played", /^([3-9]|\d\d+) notes/);
    await hand.tap("Export");
    const file = await until("the file", () => tablet.downloads[0]);
    assert.equal(tablet.news.download, "Backline notes.mid");
    const notes = execFileSync("/usr/bin/python3", ["-c", READ_NOTES], { input: file }).toString().trim().split(" ");
    assert.ok(notes.length >= 3);
    await heard.says(
      new RegExp(
        notes
          .slice(-2)
          .map((note) => `\\bon,${note},`)
          .join("[^]*"),
      ),
    );

    await hand.tap("Replay");
    await hand.sees("Replay", "on");
    await hand.tap("Clear");
    await hand.sees("Played", /^[01] note/);
  });

  await t.test("learning waits for a controller, can be given up, and names what it has learned", async () => {
    const learning = async () => (await rig.json("midi-ports")).learning;
    await hand.tap("Edit", "Assign", "Learn a MIDI pedal");
    await hand.sees("Dialog", "Learn Gate: Threshold");
    assert.ok(await learning());
    await hand.tap("Close");
    await until("the learning to end", async () => !(await learning()));

    await hand.tap("Stage", "Buttons", "Learn a MIDI control", "Preset 1");
    await hand.sees("Dialog", "Learn Preset 1");
    await rig.ctl("map", "cc20", "slot", "1"); // what the server does when controller 20 moves
    await hand.sees("Notice", "MIDI CC 20 now does Preset 1.");
  });

  await t.test("the settings reach the rig", async () => {
    await hand.tap("MIDI", "Instrument", "Bass", "Transpose", "2", "Set");
    await hand.sees("MIDI", "MIDI is running");
    await hand.sees("Instrument", "Bass");
    await hand.sees("Transpose", "+2 semitones");
  });
});

test("with none, learning says what is missing", async (t) => {
  const rig = await rigFor(t);
  if ((await rig.json("midi-ports")).systems.length > 0) {
    return t.skip("this machine has ALSA's sequencer");
  }
  const { hand } = await pairedTablet(rig);
  await hand.tap("Edit", "Assign", "Learn a MIDI switch");
  await hand.sees("Notice", /no MIDI system/);
});
