// The SDL window under Xvfb, over TCP and over simulated radios.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { Hand } from "../support/hand.js";
import { BIN, Rig } from "../support/rig.js";
import { makeASound, outliveTheServer, tapFiftyTimes } from "../support/story.js";

/**
 * @param {Rig} rig
 * @param {string[]} words
 */
async function openWindow(rig, ...words) {
  const screen = rig.run("Xvfb", ..."-displayfd 1 -nolisten tcp -noreset -screen 0 960x600x24".split(" "));
  rig.env.DISPLAY = `:${await screen.says(/^(\d+)$/m)}`;
  rig.env.ASAN_OPTIONS = "detect_leaks=0"; // Mesa keeps what it allocates
  const listing = join(rig.folder, "controls.json");
  rig.run("backline-controller", "--size", "960x600", "--controls", listing, ...words);
  /** @param {(string | number)[]} command */
  const xdotool = (...command) =>
    promisify(execFile)("xdotool", command.map(String), { env: { ...rig.env, LC_ALL: "C.UTF-8" } });
  const buttons = { down: ["mousedown", 1], move: [], up: ["mouseup", 1] };
  const hand = new Hand({
    controls: async () => (existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")) : []),
    finger: (verb, { x, y }) => xdotool("mousemove", x, y, ...buttons[verb]),
    taps: ({ x, y }, count) => xdotool("mousemove", x, y, "click", "--repeat", count, "--delay", 1, 1),
    async enter(text) {
      for (const part of text.split(/(è)/)) {
        await (part === "è" ? hand.tap("123 é", part) : xdotool("type", part));
      }
      await xdotool("key", "Return");
    },
  });
  return hand;
}

test("a window on TCP", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  await rig.serve();
  await rig.stock();
  const hand = await openWindow(rig, "--server", `127.0.0.1:${rig.port}`);

  await t.test("a sound is made and saved, with both keyboards", () => makeASound(hand, rig));
  await t.test("fifty quick clicks all register", () => tapFiftyTimes(hand, rig));
  await t.test("it outlives the server", () => outliveTheServer([hand], rig));
  await t.test("a preset goes to the home folder and comes back", async () => {
    await hand.open("Library");
    await hand.tap("Alpha", "Export");
    await hand.sees("Notice", `Saved as ${join(rig.folder, "Alpha.json")}`);
    await hand.tap("Import", "Alpha.json");
    await hand.sees("Chosen", "Alpha 2");
  });
});

for (const [option, apiMode] of [
  ["--serial", "0"],
  ["--xbee", "2"],
]) {
  test(`a window on ${option} switches presets and edits`, async (t) => {
    const rig = new Rig();
    t.after(() => rig.close());
    const [near, far] = (await rig.run(join(BIN, "../tests/radio-pair"), apiMode).says(/(.+)\n/)).split(" ");
    rig.serveWords = [option, near];
    await rig.serve();
    await rig.stock();
    if (option === "--xbee") {
      await rig.ctl("adopt", "0013A200400A0127");
    }
    const hand = await openWindow(rig, option, far);
    if (option === "--xbee") {
      await hand.sees("Pairing");
      await hand.tap(...(await rig.invite()));
    }
    await hand.tap("Slot 2: Bravo");
    await hand.sees("Slot 2: Bravo", "on");
    await hand.open("Edit");
    await hand.tap("Stomp 1: Chorus");
    assert.ok(await rig.plays(/^chorus [^|]*bypass=on/));
  });
}

test(
  "a window offers a rig that it finds",
  { skip: !process.env.BACKLINE_OWN_BUS && "runs as Controller.discovery" },
  async (t) => {
    const rig = new Rig();
    t.after(() => rig.close());
    const hand = await openWindow(rig, "--server", "127.0.0.1:1");
    rig.run("backline", ..."serve --audio demo --output none --midi off".split(" "));
    const offer = await hand.await("an offer", (control) => control.name.startsWith("Backline on"));
    await hand.tap(offer.name);
    await hand.sees("Pairing", "Not paired");
  },
);
