// What every display must be able to do, told once for the browser and the window.
import assert from "node:assert/strict";
import { centreOf } from "./hand.js";

export const ODD_NAME = "Crème %s ## <b>";

/**
 * Switches preset, adds an effect, turns a knob, reorders, renames and saves.
 * @param {import("./hand.js").Hand} hand
 * @param {import("./rig.js").Rig} rig
 */
export async function makeASound(hand, rig) {
  await hand.tap("Slot 2: Bravo");
  await hand.sees("Slot 2: Bravo", "on");
  assert.equal((await rig.json()).preset, "Bravo");

  await hand.open("Edit");
  await hand.tap("Add effect", "Gate");
  await hand.sees("Effect", "Gate");
  await hand.drag(await hand.find("Threshold", "slider"), 0, -65);
  await hand.sees("Threshold", "-35.0 dB");
  await rig.plays(/^chorus .* gate threshold_db=-35 /);

  const [last, first] = [await hand.find("Pedal 4: Gate"), await hand.find("Pedal 1: Chorus")];
  await hand.drag(last, first.box[0] - last.box[0], 0);
  await hand.sees("Pedal 1: Gate");
  await hand.sees("Unsaved");
  await hand.tap("Save");
  await hand.misses("Unsaved");

  await hand.open("Library");
  await hand.tap("Bravo", "Rename");
  await hand.name(ODD_NAME);
  await hand.sees("Chosen", ODD_NAME);
  assert.match(await rig.ctl("show", ODD_NAME), /^gate threshold_db=-35 .*\| chorus .*\| tremolo .*\| reverb /);
}

/**
 * Each tap adds a tenth of a decibel, so a lost or doubled one shows.
 * @param {import("./hand.js").Hand} hand
 * @param {import("./rig.js").Rig} rig
 */
export async function tapFiftyTimes(hand, rig) {
  await hand.open("Edit");
  await hand.sees("Type a value", "-35.0 dB");
  const more = centreOf(await hand.find("More"));
  await hand.display.taps(more, 50);
  await hand.sees("Threshold", "-30.0 dB");
  await rig.plays(/^gate threshold_db=-30 /);
}

/**
 * @param {import("./hand.js").Hand[]} hands
 * @param {import("./rig.js").Rig} rig
 */
export async function outliveTheServer(hands, rig) {
  await rig.latest.backline.stop();
  for (const hand of hands) {
    await hand.sees("Link", /No link to the rig/);
  }
  await rig.serve();
  await rig.ctl("preset", "Charlie");
  for (const hand of hands) {
    await hand.open("Perform");
    await hand.sees("Slot 3: Charlie", "on");
  }
}
