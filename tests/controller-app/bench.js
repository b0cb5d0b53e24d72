// The controller's benchmarks: node bench.js [SECONDS]. docs/controller.md gives the method.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { launchChromium, openTablet } from "./support/chromium.js";
import { centreOf } from "./support/hand.js";
import { Rig } from "./support/rig.js";
import { pairedTablet } from "./support/socket.js";

const SECONDS = Number(process.argv[2] ?? 8);
const TAPS = 40;
const TOUCH_HZ = 60;

const rig = new Rig();

function controllerCpuMs() {
  return (
    Number(readFileSync(`/proc/${rig.latest["backline-controller"].child.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6
  );
}

/**
 * @param {string} name
 * @param {number[]} times
 */
function printTimes(name, times) {
  const at = (/** @type {number} */ share) => times.sort((a, b) => a - b)[Math.floor(share * times.length)].toFixed(1);
  console.log(`${name}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
}

/**
 * @param {string} name
 * @param {import("./support/socket.js").SocketTablet} tablet
 * @param {() => Promise<unknown>} work
 */
async function measure(name, tablet, work) {
  const [bytes, frames, cpuMs, start] = [tablet.wireBytes, tablet.frames, controllerCpuMs(), performance.now()];
  await work();
  const ms = performance.now() - start;
  const kbits = ((tablet.wireBytes - bytes) * 8) / ms;
  const hz = (1000 * (tablet.frames - frames)) / ms;
  const percent = (100 * (controllerCpuMs() - cpuMs)) / ms;
  console.log(`${name}: ${kbits.toFixed(0)} kbit/s, ${hz.toFixed(0)} frames/s, ${percent.toFixed(1)}% of a core`);
}

/**
 * To and fro, never at the same pace twice, so that few frames repeat.
 * @param {import("./support/socket.js").SocketTablet} tablet
 * @param {import("./support/hand.js").Control} control
 * @param {number} across
 * @param {number} down
 */
async function wiggle(tablet, control, across, down) {
  const { x, y } = centreOf(control);
  await tablet.finger("down", { x, y });
  const start = performance.now();
  for (let step = 1; step < SECONDS * TOUCH_HZ; step++) {
    const share = Math.sin((step / 25) ** 1.1);
    await tablet.finger("move", { x: x + across * share, y: y + down * share });
    await pause(start + (1000 * step) / TOUCH_HZ - performance.now());
  }
  await tablet.finger("cancel", { x, y });
}

/** With a display that draws in no time, so that the controller sends every frame that it can. */
async function traffic() {
  const tablet = await pairedTablet(rig, { density: 2 });
  const { hand } = tablet;
  for (const screen of ["Perform", "Edit", "Tuner", "Notes", "Stage"]) {
    await hand.open(screen);
    await measure(`${screen}, with the demo phrase playing`, tablet, () => pause(1000 * SECONDS));
  }
  await hand.open("Edit");
  const [knob, pedal] = [await hand.find("Release"), await hand.find(/^Pedal 1/)];
  await measure("Turning a knob", tablet, () => wiggle(tablet, knob, 0, 120));
  await measure("Dragging a pedal", tablet, () => wiggle(tablet, pedal, 300, 0));
  await hand.open("Library");
  const list = await hand.find("All presets", "group");
  await measure("Scrolling a list", tablet, () => wiggle(tablet, list, 0, -350));

  await hand.open("Perform");
  const times = [];
  for (let tap = 0; tap < TAPS; tap++) {
    const { name, ...tile } = await hand.find(tap % 2 ? /^Slot 1/ : /^Slot 2/);
    const start = performance.now();
    await hand.tapAt(centreOf({ name, ...tile }));
    while (!tablet.all.some((control) => control.name === name && control.value === "on")) {
      await new Promise((received) => tablet.socket.once("message", received));
    }
    times.push(performance.now() - start);
    await pause(107);
  }
  printTimes("Touch on a tile to the frame in which the server has switched, at the socket", times);
  tablet.socket.close();
}

/** Every search matches all of the presets or a tenth of them, and puts another one first. */
async function searchAmongTenThousand() {
  await rig.latest.backline.stop();
  const fill = `INSERT INTO presets (name, saved)
    WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n WHERE i < 9999)
    SELECT printf('Tune %04d', i), (SELECT saved FROM presets) FROM n`;
  const python = "import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.argv[2])";
  execFileSync("python3", ["-c", python, join(rig.folder, "rig.db"), fill]);
  await rig.serve();
  const tablet = await pairedTablet(rig, { density: 2 });
  await tablet.hand.open("Library");
  await tablet.hand.tap("Search");
  const times = [];
  for (let count = 0; count < TAPS; count++) {
    await pause(107);
    const [text, first] = count % 2 ? ["tune", "Tune 0000"] : ["tune 7", "Tune 7000"];
    const start = performance.now();
    tablet.type(text);
    while (!tablet.all.some((control) => control.name === first)) {
      await new Promise((received) => tablet.socket.once("message", received));
    }
    times.push(performance.now() - start);
  }
  printTimes("A key to the frame with the results among 10,000 presets, at the socket", times);
  tablet.socket.close();
}

/** Runs in the page, on a still screen, where the next frame can only be the answer to the touch. */
function timeTouches() {
  /** @type {number[]} */
  const times = [];
  let touched = 0;
  addEventListener("pointerdown", (event) => (touched = event.timeStamp));
  const { drawElements } = WebGLRenderingContext.prototype;
  /** @param {[number, number, number, number]} words */
  WebGLRenderingContext.prototype.drawElements = function (...words) {
    drawElements.apply(this, words);
    if (touched) {
      times.push(performance.now() - touched);
      touched = 0;
    }
  };
  return times;
}

async function dropoutsOver() {
  const count = async () => (await rig.json()).audio.xruns;
  const before = await count();
  await pause(3000 * SECONDS);
  return (await count()) - before;
}

/** @param {import("playwright-core").Browser} browser */
async function inChromium(browser) {
  console.log(`No browser: ${await dropoutsOver()} xruns in ${3 * SECONDS} s`);
  const open = async () => openTablet(browser, `${rig.address}/#${await rig.invite()}`);
  const { page, hand } = await open();
  await hand.open("Library");
  const row = centreOf(await hand.find("Alpha"));
  await pause(1000);
  const times = await page.evaluateHandle(timeTouches);
  for (let tap = 0; tap < TAPS; tap++) {
    for (const verb of /** @type {const} */ (["down", "up"])) {
      await hand.display.finger(verb, { x: row.x, y: row.y + 60 * (tap % 2) });
      await pause(157);
    }
  }
  printTimes("Touch to the new frame's draw call, in Chromium", await times.jsonValue());
  await hand.open("Perform");
  for (let count = 2; count <= 4; count++) {
    await (await open()).hand.sees(/^Slot 1/);
  }
  console.log(`Four browsers in Chromium: ${await dropoutsOver()} xruns in ${3 * SECONDS} s`);
}

const browser = await launchChromium();
try {
  await rig.serve();
  await rig.stock();
  await rig.ctl("chain", "gate | sustain | chorus | delay | reverb");
  for (let number = 0; number < 30; number++) {
    await rig.ctl("new", `Song number ${number}`);
  }
  await rig.web();
  await traffic();
  await inChromium(browser);
  await searchAmongTenThousand();
} finally {
  await browser.close();
  await rig.close();
}
