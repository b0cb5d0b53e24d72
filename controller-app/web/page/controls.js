// The page's side of the drawn controls: a named twin of each for screen readers, and a real text field.

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {string} role
 * @property {string} value
 * @property {boolean} enabled
 * @property {"" | "keyboard" | "file" | "fullscreen"} errand
 * @property {[number, number, number, number]} box
 */

/** @type {Record<string, string | undefined>} */
const STATE_ATTRIBUTES = { switch: "aria-checked", tab: "aria-selected" };

/**
 * @param {HTMLElement} element
 * @param {Control["box"]} box
 */
function place(element, [x, y, width, height]) {
  Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
}

/** @param {Control} control */
function twinOf({ name, role, value, enabled, box }) {
  const twin = document.createElement("div");
  place(twin, box);
  if (role !== "textbox" && role !== "none") {
    const state = STATE_ATTRIBUTES[role];
    twin.setAttribute("role", role);
    twin.setAttribute("aria-label", name);
    twin.setAttribute("aria-disabled", String(!enabled));
    twin.setAttribute(state ?? "aria-valuetext", state ? String(value === "on") : value);
    twin.textContent = value;
  }
  return twin;
}

export class Controls {
  /**
   * @param {HTMLElement} layer
   * @param {HTMLInputElement} field
   */
  constructor(layer, field) {
    this.layer = layer;
    this.field = field;
    /** @type {Control[]} */
    this.all = [];
    /** @type {Control | undefined} The one that the real field lies over. */
    this.typed = undefined;
  }

  /** @param {{count: number, changed: Record<number, Control>}} update */
  take({ count, changed }) {
    for (const [key, control] of Object.entries(changed)) {
      const old = this.layer.children[Number(key)];
      this.all[Number(key)] = control;
      if (old) {
        old.replaceWith(twinOf(control));
      } else {
        this.layer.append(twinOf(control));
      }
    }
    this.all.length = count;
    while (this.layer.children.length > count) {
      this.layer.lastChild?.remove();
    }
    this.placeField();
  }

  placeField() {
    const { field } = this;
    const before = this.typed;
    const typed = this.all.find(({ role, enabled }) => role === "textbox" && enabled);
    this.typed = typed;
    field.classList.toggle("away", !typed);
    field.setAttribute("aria-hidden", String(!typed));
    if (!typed) {
      if (before) {
        field.blur();
      }
      return;
    }
    place(field, typed.box);
    field.setAttribute("aria-label", typed.name);
    field.placeholder = typed.name;
    // While it has the keyboard the field is ahead of the controller, and must not be set back.
    if (typed.name !== before?.name || document.activeElement !== field) {
      field.value = typed.value;
    }
    if (typed.name !== before?.name) {
      if (typed.errand === "keyboard") {
        field.focus();
        field.select();
      } else {
        field.blur();
      }
    }
  }

  /**
   * What a tap here has to begin.
   * @param {{x: number, y: number}} point
   */
  errandAt({ x, y }) {
    const hit = this.all.filter(({ role, box: [left, top, width, height] }) => {
      return role !== "status" && role !== "group" && x >= left && x < left + width && y >= top && y < top + height;
    });
    const top = hit[hit.length - 1];
    return top?.enabled ? top.errand : "";
  }
}
