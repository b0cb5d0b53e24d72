// The page is a display and no more: the controller draws every screen, and the page sends touches back.
import { Controls } from "./controls.js";
import { Files } from "./files.js";
import { sendKeys, sendTouches } from "./gestures.js";
import { Link } from "./link.js";
import { Painter } from "./painter.js";
import { Scene } from "./scene.js";

const FRAME = 1;

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const field = /** @type {HTMLInputElement} */ (document.querySelector("#field"));
const picker = /** @type {HTMLInputElement} */ (document.querySelector("#picker"));
const veil = /** @type {HTMLElement} */ (document.querySelector("#veil"));
const controls = new Controls(/** @type {HTMLElement} */ (document.querySelector("#controls")), field);

/** @type {Record<string, string>} Stands in for the browser's storage where that is forbidden. */
const kept = {};

/**
 * Reads a value, after storing it if one is given. The token is the device's; the memo is this tab's.
 * @param {"token" | "memo"} key
 * @param {string} [value]
 */
function keep(key, value) {
  kept[key] = value ?? kept[key] ?? "";
  try {
    const storage = key === "token" ? localStorage : sessionStorage;
    if (value !== undefined) {
      storage.setItem(key, value);
    }
    return storage.getItem(key) ?? kept[key];
  } catch {
    return kept[key];
  }
}

/** The pairing code from a QR code. It is good for one try, so it leaves the address bar at once. */
function takeCode() {
  const code = location.hash.slice(1);
  history.replaceState(null, "", "/");
  return code;
}

function deviceName() {
  const known = /iPad|iPhone|Android/.exec(navigator.userAgent)?.[0];
  return known ?? (navigator.maxTouchPoints > 0 ? "Tablet" : "Browser");
}

function viewport() {
  const { width, height } = canvas.getBoundingClientRect();
  return [width, height, devicePixelRatio];
}

/** @param {string} text */
function showVeil(text) {
  veil.hidden = false;
  veil.className = "";
  veil.children[0].textContent = text;
}

function start() {
  let scene = new Scene();
  let code = takeCode();
  let undrawn = 0;
  let drawDue = false;

  // Frames are acknowledged as they are drawn, so a slow or sleeping tablet is sent no more than it shows.
  const draw = () => {
    drawDue = false;
    if (scene.width > 0) {
      painter.paint(scene);
    }
    if (undrawn > 0) {
      veil.hidden = true;
      link.send("drawn", undrawn);
      undrawn = 0;
    }
  };
  const drawSoon = () => {
    if (!drawDue) {
      drawDue = true;
      requestAnimationFrame(draw);
    }
  };
  const painter = new Painter(canvas, drawSoon);

  const link = new Link({
    opened() {
      scene = new Scene();
      link.send("hello", ...viewport(), keep("token"), code, keep("memo"), deviceName());
      code = "";
    },
    news({ token, memo, download, upload, controls: update }) {
      keep("token", token);
      keep("memo", memo);
      files.downloadName = download ?? files.downloadName;
      if (upload) {
        void files.upload();
      }
      if (update) {
        controls.take(update);
      }
    },
    bytes(bytes) {
      if (new Uint8Array(bytes)[0] === FRAME) {
        scene.take(bytes);
        undrawn++;
        drawSoon();
      } else {
        files.download(bytes.slice(1));
      }
    },
    lost(refusal) {
      undrawn = 0;
      controls.take({ count: 0, changed: {} });
      showVeil(refusal || "No link to the controller. Trying again… Check that this device is on the rig's network.");
    },
  });
  const files = new Files(link, picker);
  sendTouches(canvas, link, controls, picker);
  sendKeys(link, field);

  const resize = () => link.send("size", ...viewport());
  new ResizeObserver(resize).observe(canvas);
  addEventListener("resize", resize); // a change of density alone
  addEventListener("hashchange", () => location.reload());
}

try {
  start();
} catch (error) {
  showVeil(error instanceof Error ? error.message : String(error));
}
