import { field, h } from "./dom.js";
import { sentence } from "./format.js";
import { ask, isBusy, state } from "./server.js";

/** @import {Child} from "./dom.js" */
/** @typedef {"good" | "warn" | "bad" | "info"} Tone */

const MARKS = {
  good: "M4.5 8.3l2.4 2.4 4.6-5",
  warn: "M8 4v5M8 11.7v.1",
  bad: "M5.3 5.3l5.4 5.4M10.7 5.3l-5.4 5.4",
  info: "M5 8h6",
};
const MEANINGS = { good: "Good", warn: "Warning", bad: "Failed", info: "Note" };

/** A mark whose shape, and not only its colour, gives its meaning. @param {Tone} tone */
export function mark(tone) {
  return h(
    `svg.mark.${tone}`,
    { viewBox: "0 0 16 16", role: "img", "aria-label": MEANINGS[tone] },
    h("circle", { cx: 8, cy: 8, r: 8 }),
    h("path", { d: MARKS[tone] }),
  );
}

/**
 * A button that starts a job. It keeps the focus while another job holds it off, which a disabled one would not.
 * @param {string} id @param {string} label @param {() => void} act
 * @param {{style?: "plain" | "primary" | "danger", off?: boolean}} options
 */
export function button(id, label, act, { style = "plain", off = false } = {}) {
  const held = off || isBusy();
  // The second half of a double click is no decision to write: the button may have only just appeared under it.
  /** @param {Event} event */
  const onclick = (event) => {
    if (!held && (style !== "danger" || /** @type {MouseEvent} */ (event).detail < 2)) act();
  };
  return h(`button.button.${style}`, { id, type: "button", "aria-disabled": held, onclick }, label);
}

/** @param {string} id @param {string} label @param {string} href @param {"plain" | "primary"} style */
export function link(id, label, href, style = "plain") {
  return h(`a.button.${style}`, { id, href, download: href.startsWith("#") ? null : "" }, label);
}

/** A button that uploads a file. @param {string} action @param {string} label @param {"plain" | "primary"} style */
export function filePicker(action, label, style) {
  /** @param {Event} event */
  const onchange = async (event) => {
    const file = field(event).files?.[0];
    if (file) await ask(action, { name: file.name }, file);
    field(event).value = "";
  };
  return h(
    `label.button.${style}`,
    { "aria-disabled": isBusy() },
    label,
    h("input.unseen", { id: `${action}-file`, type: "file", disabled: isBusy(), onchange }),
  );
}

/** @param {Tone} tone @param {string} title @param {Child[]} lines @param {Child[]} actions */
export function notice(tone, title, lines = [], actions = []) {
  return h(
    `div.notice.${tone}`,
    { role: tone === "bad" ? "alert" : "status" },
    mark(tone),
    h(
      "div.grow",
      {},
      h("strong", {}, title),
      lines.map((line) => (typeof line === "string" ? h("p", {}, sentence(line)) : line)),
    ),
    actions.length > 0 && h("div.actions", {}, actions),
  );
}

/** @param {string} title @param {...(Child | Child[])} children */
export function card(title, ...children) {
  return h("section.card", {}, h("h2", {}, title), ...children);
}

/** @param {[string, Child][]} rows */
export function facts(rows) {
  return h(
    "dl.facts",
    {},
    rows.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );
}

/** @param {import("./types.js").Firmware} firmware @returns {[string, Child][]} */
export function firmwareRows(firmware) {
  /** @type {Record<string, [Tone, string]>} */
  const verdicts = { ok: ["good", "Correct"], bad: ["bad", "Wrong"] };
  const [tone, verdict] = verdicts[firmware.checksum] ?? ["info", "Unknown"];
  return [
    ["Software", firmware.software ?? "Not recognised"],
    ["Part number", firmware.part ?? "Unknown"],
    ["Checksum", h("span.verdict", {}, mark(tone), verdict)],
  ];
}

/** @param {string} title @param {string} text @param {...Child} actions */
export function empty(title, text, ...actions) {
  return h("section.card.empty", {}, h("h2", {}, title), h("p", {}, text), h("div.actions", {}, actions));
}

export function simulatorBadge() {
  return h("span.badge.simulated", {}, "Simulated");
}

/** What to call the board, so that a simulated one is never taken for a real one. */
export function theBoard() {
  return state.link?.simulated ? "the simulated board" : "the board";
}
