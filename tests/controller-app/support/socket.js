// A display that speaks the page's protocol with no browser, which makes a test of the screens a matter of milliseconds.
import { once } from "node:events";
import WebSocket from "ws";
import { Scene } from "../../../controller-app/web/page/scene.js";
import { Hand } from "./hand.js";
import { until } from "./rig.js";

export class SocketTablet {
  /** @param {string} address */
  constructor(address, { code = "", token = "", width = 1180, height = 820, density = 1, from = "127.0.0.1" } = {}) {
    /** @type {import("./hand.js").Control[]} */
    this.all = [];
    /** @type {{beat: number, token?: string, refusal?: string, download?: string, upload?: boolean}} The latest. */
    this.news = { beat: 0 };
    /** @type {Buffer[]} */
    this.downloads = [];
    this.scene = new Scene();
    /** With 70 bytes for each message's WebSocket, TCP and IP headers. */
    this.wireBytes = 0;
    this.frames = 0;
    this.asleep = false;
    this.hand = new Hand(this);
    this.socket = new WebSocket(`${address.replace("http", "ws")}/socket`, { origin: address, localAddress: from });
    this.closed = once(this.socket, "close");
    this.socket.on("open", () => this.send("hello", width, height, density, token, code, "", "Tablet"));
    this.socket.on("message", (data, binary) => this.receive(/** @type {Buffer} */ (data), binary));
  }

  /**
   * @param {Buffer} data
   * @param {boolean} binary
   */
  receive(data, binary) {
    this.wireBytes += data.length + 70;
    if (binary && data[0] === 1) {
      this.scene.take(new Uint8Array(data).buffer);
      this.scene.patches = [];
      this.frames++;
      this.send("drawn", 1);
    } else if (binary) {
      this.downloads.push(data.subarray(1));
    } else {
      const { controls, ...news } = JSON.parse(data.toString());
      Object.assign(this.news, news);
      if (controls) {
        Object.assign(this.all, controls.changed, { length: controls.count });
      } else if (news.beat) {
        this.send("here");
      }
    }
  }

  /** @param {(string | number)[]} fields */
  send(...fields) {
    if (!this.asleep) {
      this.socket.send(fields.join("\t"));
    }
  }

  async controls() {
    return this.all;
  }

  /**
   * @param {string} verb
   * @param {import("./hand.js").Point} point
   */
  async finger(verb, { x, y }, finger = 1, beat = this.news.beat) {
    this.send(verb, beat, finger, x, y, 0, "");
  }

  /**
   * @param {import("./hand.js").Point} point
   * @param {number} count
   */
  async taps(point, count) {
    for (let tap = 0; tap < count; tap++) {
      await this.hand.tapAt(point);
    }
  }

  /** @param {string} text */
  type(text) {
    this.send("field", this.news.beat, 0, 0, 0, 0, text);
  }

  /** @param {string} text */
  async enter(text) {
    this.type(text);
    this.send("enter", this.news.beat, 0, 0, 0, 0, "");
  }

  /**
   * @param {string} name
   * @param {Buffer} bytes
   */
  async upload(name, bytes) {
    delete this.news.upload;
    this.send("file", bytes.length, name);
    await until("the controller to want the file", () => this.news.upload);
    for (let start = 0; start < bytes.length; start += 60000) {
      this.socket.send(bytes.subarray(start, start + 60000));
    }
  }
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {{role?: string, width?: number, height?: number, density?: number}} [options]
 */
export async function pairedTablet(rig, { role = "edit", ...screen } = {}) {
  const tablet = new SocketTablet(rig.address, { code: await rig.invite(role), ...screen });
  await tablet.hand.sees(/^Slot 1/);
  return tablet;
}
