// The socket to the controller. It notices silence, reconnects by itself, and never keeps anything to send later.

const WATCH_MS = 250;
const SILENT_WATCHES = 6;
const OPENING_WATCHES = 20;
const RETRY_MS = 400;
const REFUSED_RETRY_MS = 3000;

/**
 * @typedef {object} News A message in text; each has one of these.
 * @property {number} [beat]
 * @property {string} [refusal]
 * @property {string} [token]
 * @property {string} [memo]
 * @property {string} [download] The name of the file that comes next.
 * @property {boolean} [upload] Whether the file that was offered is wanted.
 * @property {{count: number, changed: Record<number, import("./controls.js").Control>}} [controls]
 *
 * @typedef {object} Handlers
 * @property {() => void} opened
 * @property {(news: News) => void} news
 * @property {(bytes: ArrayBuffer) => void} bytes
 * @property {(refusal: string) => void} lost
 */

export class Link {
  /** @param {Handlers} handlers */
  constructor(handlers) {
    this.handlers = handlers;
    /** @type {WebSocket | null} */
    this.socket = null;
    this.beat = 0;
    // Watches are counted, not timed, so that a page that was busy or asleep first reads what has come meanwhile.
    this.watchesLeft = 0;
    setInterval(() => {
      if (this.socket && --this.watchesLeft < 0) {
        this.drop("");
      }
    }, WATCH_MS);
    this.dial();
  }

  dial() {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/socket`);
    this.socket = socket;
    this.beat = 0;
    this.watchesLeft = OPENING_WATCHES;
    socket.binaryType = "arraybuffer";
    socket.onopen = this.handlers.opened;
    socket.onclose = () => this.drop("");
    socket.onmessage = ({ data }) => {
      this.watchesLeft = SILENT_WATCHES;
      if (typeof data === "string") {
        this.read(JSON.parse(data));
      } else {
        this.handlers.bytes(data);
      }
    };
  }

  /** @param {News} news */
  read(news) {
    if (news.beat !== undefined) {
      this.beat = news.beat;
      this.send("here");
    } else if (news.refusal !== undefined) {
      this.drop(news.refusal);
    } else {
      this.handlers.news(news);
    }
  }

  /** @param {string} refusal */
  drop(refusal) {
    if (this.socket) {
      this.socket.onopen = this.socket.onclose = this.socket.onmessage = null;
      this.socket.close();
      this.socket = null;
      setTimeout(() => this.dial(), refusal ? REFUSED_RETRY_MS : RETRY_MS);
      this.handlers.lost(refusal);
    }
  }

  /** @param {(string | number)[]} fields */
  send(...fields) {
    this.transmit(fields.map((field) => String(field).replaceAll("\t", " ")).join("\t"));
  }

  /**
   * It carries the last beat, by which the controller drops one that was held up on its way.
   * @param {string} verb
   * @param {{finger?: number, x?: number, y?: number, wheel?: number, text?: string}} [input]
   */
  input(verb, { finger = 0, x = 0, y = 0, wheel = 0, text = "" } = {}) {
    this.send(verb, this.beat, finger, x.toFixed(1), y.toFixed(1), wheel, text);
  }

  /** @param {string | ArrayBuffer} message */
  transmit(message) {
    if (this.socket?.readyState === WebSocket.OPEN) {
      this.socket.send(message);
    }
  }
}
