// Sends fingers, the wheel and keys to the controller, and does within a tap what browsers allow only there.

/** @type {Record<string, string | undefined>} */
const KEY_VERBS = { Enter: "enter", Escape: "escape", Backspace: "erase" };

const WHEEL_LINE_PX = 20;
const TAP_SLOP_PX = 10;

function toggleFullScreen() {
  const change = document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen?.();
  change?.catch(() => {}); // an iPhone has it only from the home screen
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./link.js").Link} link
 * @param {import("./controls.js").Controls} controls
 * @param {HTMLInputElement} picker
 */
export function sendTouches(canvas, link, controls, picker) {
  const fingers = new Set();
  let errand = "";
  let origin = { x: 0, y: 0 };
  /** @param {MouseEvent} event */
  const pointOf = ({ clientX, clientY }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) {
      return;
    }
    canvas.setPointerCapture(event.pointerId);
    fingers.add(event.pointerId);
    link.input("down", { finger: event.pointerId, ...pointOf(event) });
    origin = pointOf(event);
    errand = controls.errandAt(origin);
    if (controls.typed?.name !== "Name") {
      controls.field.blur();
    }
  });
  for (const verb of /** @type {const} */ (["move", "up", "cancel"])) {
    canvas.addEventListener(`pointer${verb}`, (event) => {
      if (verb === "move" ? fingers.has(event.pointerId) : fingers.delete(event.pointerId)) {
        const { x, y } = pointOf(event);
        link.input(verb, { finger: event.pointerId, x, y });
        errand = verb === "cancel" || Math.hypot(x - origin.x, y - origin.y) > TAP_SLOP_PX ? "" : errand;
      }
    });
  }
  const runErrand = () => {
    if (errand === "keyboard") {
      controls.field.focus(); // it stays open until the dialog comes and the field moves there
    } else if (errand === "file") {
      picker.click();
    } else if (errand === "fullscreen") {
      toggleFullScreen();
    }
    errand = "";
  };
  canvas.addEventListener("touchend", runErrand);
  canvas.addEventListener("click", runErrand);
  // Until a touch is claimed, Chromium holds back the socket's messages, for up to 100 ms.
  canvas.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    link.input("wheel", {
      ...pointOf(event),
      wheel: (event.deltaX + event.deltaY) * (event.deltaMode ? WHEEL_LINE_PX : 1),
    });
  });
  for (const type of ["mousedown", "contextmenu", "gesturestart"]) {
    canvas.addEventListener(type, (event) => event.preventDefault()); // no lost focus, menu or zoom
  }
}

/**
 * @param {import("./link.js").Link} link
 * @param {HTMLInputElement} field
 */
export function sendKeys(link, field) {
  field.addEventListener("input", () => link.input("field", { text: field.value }));
  addEventListener("keydown", (event) => {
    const verb = KEY_VERBS[event.key];
    if (event.isComposing || event.ctrlKey || event.metaKey) {
      return;
    }
    if (event.target !== field && event.key.length === 1) {
      link.input("type", { text: event.key });
    } else if (verb && (event.target !== field || verb !== "erase")) {
      link.input(verb);
    }
    if (verb === "enter" && field.getAttribute("aria-label") !== "Name") {
      field.blur();
    }
  });
}
