// The real page in Chromium, with touch emulation.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { Hand } from "./hand.js";

const TOUCH_TYPES = /** @type {const} */ ({ down: "touchStart", move: "touchMove", up: "touchEnd" });

export function launchChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--disable-quic", "--enable-unsafe-swiftshader"],
  });
}

/** Runs in the page, and reads the controls as a screen reader does. */
function readControls() {
  return [...document.querySelectorAll("#controls [role]")].map((twin) => {
    const state = twin.getAttribute("aria-checked") ?? twin.getAttribute("aria-selected");
    const { x, y, width, height } = twin.getBoundingClientRect();
    return {
      name: twin.getAttribute("aria-label") ?? "",
      role: twin.getAttribute("role") ?? "",
      value: state ? (state === "true" ? "on" : "off") : (twin.textContent ?? ""),
      enabled: twin.getAttribute("aria-disabled") !== "true",
      box: [x, y, width, height],
    };
  });
}

/**
 * A new device, with storage of its own.
 * @param {import("playwright-core").Browser} browser
 * @param {string} address
 */
export async function openTablet(browser, address, { width = 960, height = 600, density = 1 } = {}) {
  const context = await browser.newContext({ viewport: { width, height }, deviceScaleFactor: density, hasTouch: true });
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => new URL(request.url()).hostname !== "127.0.0.1" && faults.push(request.url()));
  await page.goto(address);
  /** @type {import("./hand.js").Display["finger"]} */
  const finger = (verb, point) =>
    session.send("Input.dispatchTouchEvent", { type: TOUCH_TYPES[verb], touchPoints: verb === "up" ? [] : [point] });
  const hand = new Hand({
    controls: () => page.evaluate(readControls),
    finger,
    taps: (point, count) =>
      Promise.all(Array.from({ length: 2 * count }, (_, step) => finger(step % 2 ? "up" : "down", point))),
    async enter(text) {
      await page.waitForFunction(() => document.activeElement?.getAttribute("aria-label") === "Name");
      await page.keyboard.insertText(text);
      await page.keyboard.press("Enter");
    },
  });
  return { page, session, hand, faults };
}
