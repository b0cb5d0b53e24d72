// Amp models, cabinet responses, costs and the tempo.
import assert from "node:assert/strict";
import { test } from "node:test";
import { rigFor, until } from "../support/rig.js";
import { pairedTablet } from "../support/socket.js";

/** One second of a fading tone: 16-bit mono, and too large for one message. */
function response() {
  const frames = 48000;
  const wave = Buffer.alloc(44 + 2 * frames);
  wave.write("RIFF    WAVEfmt                     data");
  for (const [offset, word] of [
    [4, wave.length - 8],
    [16, 16],
    [20, 0x10001],
    [24, 48000],
    [28, 96000],
    [32, 0x100002],
    [40, 2 * frames],
  ]) {
    wave.writeUInt32LE(word, offset);
  }
  for (let frame = 0; frame < frames; frame++) {
    wave.writeInt16LE(Math.round(20000 * Math.cos(frame / 5) * Math.exp(-frame / 300)), 44 + 2 * frame);
  }
  return wave;
}

test("a response is uploaded from its block, kept while in use, and deleted after that", async (t) => {
  const rig = await rigFor(t);
  await rig.ctl("chain", "cab");
  const tablet = await pairedTablet(rig);
  const { hand } = tablet;
  await hand.open("Edit");
  await hand.tap("Response", "Upload a file");
  await tablet.upload("Grüne Box.wav", response());
  await hand.sees("Response", "Grüne Box.wav");
  await rig.plays(/ir="Grüne Box.wav"/);

  await hand.open("Library");
  await hand.tap("Files", "Upload");
  await tablet.upload("cut.wav", response().subarray(0, 30));
  await hand.sees("Notice", /cut.wav/i);
  await hand.misses("Delete cut.wav");
  await hand.tap("Delete Grüne Box.wav", "Delete");
  await hand.sees("Notice", /Alpha/);

  await hand.tap("Edit", "Response", "None");
  await hand.sees("Response", "None");
  await hand.tap("Library", "Delete Grüne Box.wav", "Delete");
  await hand.misses("Delete Grüne Box.wav");
  assert.deepEqual(await rig.json("assets"), []);
});

test("each block shows its cost, and the preset their sum", async (t) => {
  const rig = await rigFor(t);
  await rig.ctl("chain", "reverb | reverb | reverb | reverb");
  const { hand } = await pairedTablet(rig);
  await hand.open("Edit");
  await hand.sees("Cost of 1: Reverb", /^(?!0\.0)[\d.]+%$/);
  await hand.sees("Cost", /^[1-9]\d*% of the processor|not fit/);
});

test("the tempo is typed and tapped, and a synced knob says so", async (t) => {
  const rig = await rigFor(t);
  const { hand } = await pairedTablet(rig);
  await hand.tap("Stage", "MIDI", "Tempo", ..."31", "Set", "Perform");
  await hand.sees("Tap tempo", "31");
  await until("the taps to set a tempo", async () => {
    await hand.tap("Tap tempo");
    await new Promise((next) => setTimeout(next, 300)); // the beat
    return (await hand.sees("Tap tempo")).value !== "31";
  });
  await hand.tap("Edit", "Pedal 2: Delay", "Sync", "1/4");
  await hand.sees("Time (synced)");
});
