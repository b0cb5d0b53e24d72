// Each screen's behaviour, against the real server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { centreOf } from "../support/hand.js";
import { rigFor, until } from "../support/rig.js";
import { pairedTablet } from "../support/socket.js";

/** @param {import("node:test").TestContext} t */
async function begin(t, screen = "Perform") {
  const rig = await rigFor(t);
  const tablet = await pairedTablet(rig);
  await tablet.hand.open(screen);
  return { rig, tablet, hand: tablet.hand };
}

test("Perform changes bank without changing the sound, mutes, and holds for as long as the finger does", async (t) => {
  const { rig, tablet, hand } = await begin(t);
  await hand.tap("Next bank");
  await hand.misses("Slot 1: Alpha");
  await hand.tap("Previous bank", "Slot 3: Charlie", "Mute");
  await rig.shows("status", /MUTED/);
  await hand.sees("Sustain", /^[A-G]#?\d$/);
  await tablet.finger("down", centreOf(await hand.find("Hold")));
  await rig.shows("status", /hold on/);
  tablet.asleep = true; // with its finger still down
  await until("the hold to end", async () => !(await rig.ctl("status")).includes("hold on"));
});

test("the lock ignores touches until it is held, and the tiles still follow the footswitch", async (t) => {
  const { rig, tablet, hand } = await begin(t);
  await hand.tap("Lock");
  const lock = centreOf(await hand.find("Unlock"));
  await hand.tapAt(centreOf(await hand.sees("Slot 2: Bravo")));
  await hand.tapAt(lock);
  await hand.sees("Notice", /Hold the lock/);
  assert.equal((await rig.json()).preset, "Alpha");

  const port = await rig.latest.backline.says(/hardware port (\d+)/);
  rig
    .run("backline-board", "footswitch", "--connect", `127.0.0.1:${port}`)
    .child.stdin.write("battery 3.7\nwait link\npress 4\n");
  await hand.sees("Slot 4: Delta", "on");
  await tablet.finger("down", lock);
  await hand.open("Stage");
  await hand.tap("Devices");
  await hand.sees("Footswitch", /Battery 3.7 V/);
});

test("a touch that was held up on its way is dropped", async (t) => {
  const { rig, tablet, hand } = await begin(t);
  const { beat } = tablet.news;
  await until("three seconds of beats", () => tablet.news.beat >= beat + 6);
  await tablet.finger("down", centreOf(await hand.find("Slot 2: Bravo")), 1, beat);
  await hand.open("Edit");
  assert.equal((await rig.json()).preset, "Alpha");
});

test("a knob is typed, nudged, turned finely, reset and undone", async (t) => {
  const { rig, hand } = await begin(t, "Edit");
  await hand.tap("Pedal 2: Delay", "Feedback");
  await hand.sees("Type a value", "35%");
  await hand.tap("Type a value", ..."850");
  assert.equal((await hand.sees("Set")).enabled, false);
  await hand.tap("Erase", "Set", "Less");
  await rig.plays(/feedback=0.84 /);
  await hand.tap("Fine");
  await hand.drag(await hand.find("Feedback"), 0, 83);
  await rig.plays(/feedback=0.8 /);
  await hand.tap("Undo");
  await rig.plays(/feedback=0.84 /);
  await hand.tap("Redo");
  await rig.plays(/feedback=0.8 /);
  await hand.tap("Reset");
  await rig.plays(/feedback=0.35 /);
});

test("a knob under a finger ignores another controller, and lets go when the preset changes", async (t) => {
  const { rig, tablet, hand } = await begin(t, "Edit");
  const start = centreOf(await hand.find("Threshold"));
  await tablet.finger("down", start);
  await tablet.finger("move", { x: start.x, y: start.y - 13 });
  await rig.plays(/threshold_db=-51 /);
  await rig.ctl("set", "1", "threshold_db", "-80");
  await tablet.finger("move", { x: start.x, y: start.y - 26 });
  await rig.plays(/threshold_db=-47 /);
  await rig.ctl("copy", "Alpha", "Twin");
  await rig.ctl("preset", "Twin");
  await hand.sees("Preset", "Twin");
  await tablet.finger("move", { x: start.x, y: start.y - 39 });
  await hand.open("Perform");
  assert.match((await rig.json()).chain, /threshold_db=-55 /);
});

test("blocks are bypassed, switched, removed, reverted, given a pedal and saved under a new name", async (t) => {
  const { rig, tablet, hand } = await begin(t, "Edit");
  await hand.tap("Stomp 1: Gate", "Pedal 2: Delay", /^Ping.pong$/i);
  await rig.plays(/bypass=on \| delay .*ping_pong=on/);
  await hand.tap("Remove");
  await hand.misses("Pedal 2: Delay");
  await hand.tap("Revert", "Pedal 2: Delay", "Mix", "Assign", "Expression pedal");
  await hand.sees("Unsaved");
  await hand.tap("Assign", "At the toe", ..."60", "Set");
  await rig.shows("mappings", /set 2 mix 0 0.6/);
  await rig.ctl("control", "expression", "0.5");
  await hand.sees("Mix", "30%");

  await hand.tap("Save as");
  await hand.find("OK");
  await tablet.enter("Bravo");
  await hand.sees("Notice", /^A preset named "Bravo" exists already/);
  await hand.name("Echo");
  await hand.sees("Preset", "Echo");
});

test("the library searches, copies, deletes after asking, and arranges banks and setlists", async (t) => {
  const { rig, tablet, hand } = await begin(t, "Library");
  tablet.type("CHARL");
  await hand.misses("Alpha");
  await hand.tap("Charlie", "Copy");
  await hand.name("Charlotte");
  await hand.tap("Charlie", "Delete", "Cancel");
  await hand.misses("Dialog");
  assert.match(await rig.ctl("presets"), /Charlie/);
  await hand.tap("Delete");
  await hand.sees("Dialog", "Delete Charlie?");
  await hand.tap("Delete");
  await hand.misses("Charlie");

  await hand.tap("Banks", "New");
  await hand.name("Song");
  await hand.tap("Slot 2", "Bravo");
  await hand.sees("Slot 2", "Bravo");
  await hand.tap("Move 2 up");
  await hand.sees("Slot 1", "Bravo");

  await hand.tap("Setlists", "New");
  await hand.name("Friday");
  await hand.tap("Add bank", "Test");
  await hand.sees("Song 1", "Test");
  await hand.tap("Add bank", "Song", "Move 2 up");
  await hand.sees("Song 1", "Song");
  await hand.tap("Use", "Perform");
  await rig.shows("status", /of 2 in Friday/);
});

test("a file that is no preset is refused in plain words", async (t) => {
  const { tablet, hand } = await begin(t, "Library");
  await hand.tap("Import");
  await tablet.upload("photo.json", Buffer.from([0xff, 0xd8, 0xff, 0, 0, 0x80, 0xc3]));
  await hand.sees("Notice", /photo.json.*UTF/);
});

test("the tuner comes up with the footswitch's, names the note, and goes again", async (t) => {
  const { rig, hand } = await begin(t, "Edit");
  await rig.ctl("tuner", "on");
  await hand.sees("Note", /^[A-G]#?\d$/);
  await hand.tap("Raise reference");
  await hand.sees("Reference", "A = 441 Hz");
  await hand.tap("Tuner on");
  await hand.sees("Edit", "on");
});

test("Stage sets the buffer, the levels and what a button does", async (t) => {
  const { rig, hand } = await begin(t, "Stage");
  await hand.sees("Load", /^\d+%$/);
  await hand.tap("Buffer", "256 frames");
  await rig.shows("status", /256 frames/);
  await hand.sees("Buffer", "256 frames");
  await hand.misses("Trouble");
  await hand.tap("Output level", "Minus", "6", "Set");
  await rig.shows("status", /output -6 dB/);
  await hand.tap("Buttons", "Buttons 1 + 3", "Bank up");
  await rig.shows("mappings", /buttons1\+3 +bank up/);
});

for (const [width, height] of [
  [1180, 820],
  [768, 1024],
  [360, 640],
  [740, 340],
]) {
  test(`at ${width} by ${height}, every target is at least 44 points and on the screen`, async (t) => {
    const rig = await rigFor(t);
    const { hand, all } = await pairedTablet(rig, { width, height });
    const knobs = height < 500 ? ["Knobs"] : [];
    const tour = [
      "Perform",
      "Bank",
      "Close",
      "Edit",
      ...knobs,
      "Type a value",
      "Cancel",
      "Library",
      "Alpha",
      "Tuner",
      "Notes",
      "Stage",
      "Devices",
      "Buttons",
      "MIDI",
    ];
    for (const name of tour) {
      const before = JSON.stringify(all.map((control) => control.name));
      await hand.tap(name);
      await until(`${name} to show`, () => name === "Perform" || JSON.stringify(all.map((one) => one.name)) !== before);
      const lists = all.filter(({ role }) => role === "group").map(({ box }) => box);
      for (const control of all.filter(({ role }) => role !== "status")) {
        const [x, y, w, h] = control.box;
        const halfScrolled = lists.some(
          (box) => Math.abs(y + h - box[1] - box[3]) <= 1 || Math.abs(x + w - box[0] - box[2]) <= 1,
        );
        assert.ok(halfScrolled || Math.min(w, h) >= 44, `after ${name}, ${control.name} is ${w} by ${h}`);
        assert.ok(x >= 0 && y >= 0 && x + w <= width + 1 && y + h <= height + 1, `${control.name} is off the screen`);
      }
    }
  });
}
