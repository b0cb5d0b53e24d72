// A user's hand on any of the controller's displays. It finds controls by name, never by fixed pixels.
import { until } from "./rig.js";

/**
 * @typedef {{name: string, role: string, value: string, enabled: boolean, box: number[]}} Control
 * @typedef {{x: number, y: number}} Point
 *
 * @typedef {object} Display
 * @property {() => Promise<Control[]>} controls
 * @property {(verb: "down" | "move" | "up", point: Point) => Promise<unknown>} finger
 * @property {(point: Point, count: number) => Promise<unknown>} taps As fast as it can, waiting for nothing.
 * @property {(text: string) => Promise<unknown>} enter Replaces the text in the field, and presses Enter.
 */

/** @param {Control} control */
export function centreOf({ box: [x, y, width, height] }) {
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

/**
 * @param {string} text
 * @param {string | RegExp} wanted
 */
const fits = (text, wanted) => (typeof wanted === "string" ? text === wanted : wanted.test(text));

export class Hand {
  /** @param {Display} display */
  constructor(display) {
    this.display = display;
  }

  /**
   * @param {string} what
   * @param {(control: Control) => boolean} wanted
   */
  async await(what, wanted) {
    try {
      return await until(what, async () => (await this.display.controls()).find(wanted));
    } catch (cause) {
      const seen = (await this.display.controls()).map(({ name, value }) => `${name}=${value}`);
      throw new Error(`there is no ${what} among: ${seen.join("; ")}`, { cause });
    }
  }

  /**
   * One that can be touched.
   * @param {string | RegExp} name
   * @param {string} [role]
   */
  find(name, role) {
    const fitsRole = (/** @type {string} */ own) => (role ? own === role : own !== "status" && own !== "group");
    return this.await(String(name), (one) => one.enabled && fitsRole(one.role) && fits(one.name, name));
  }

  /**
   * @param {string | RegExp} name
   * @param {string | RegExp} value
   */
  sees(name, value = /^/) {
    return this.await(`${name} = ${value}`, (one) => fits(one.name, name) && fits(one.value, value));
  }

  /** @param {string | RegExp} name */
  misses(name) {
    return until(`${name} to go`, async () => !(await this.display.controls()).some((one) => fits(one.name, name)));
  }

  /** @param {Point} point */
  async tapAt(point) {
    await this.display.finger("down", point);
    await this.display.finger("up", point);
  }

  /** @param {(string | RegExp)[]} names One after the other. */
  async tap(...names) {
    for (const name of names) {
      await this.tapAt(centreOf(await this.find(name)));
    }
  }

  /** @param {string} name */
  async open(name) {
    await this.tapAt(centreOf(await this.find(name, "tab")));
    await this.sees(name, "on");
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  async slide(from, to, steps = 5) {
    for (let step = 1; step <= steps; step++) {
      const between = (/** @type {"x" | "y"} */ axis) => from[axis] + ((to[axis] - from[axis]) * step) / steps;
      await this.display.finger("move", { x: Math.round(between("x")), y: Math.round(between("y")) });
    }
  }

  /**
   * @param {Control} control
   * @param {number} across
   * @param {number} down
   */
  async drag(control, across, down) {
    const from = centreOf(control);
    const to = { x: from.x + across, y: from.y + down };
    await this.display.finger("down", from);
    await this.slide(from, to);
    await this.display.finger("up", to);
  }

  /** @param {string} text */
  async name(text) {
    await this.find("OK");
    await this.display.enter(text);
    await this.misses("OK");
  }
}
