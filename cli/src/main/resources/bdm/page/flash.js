import { backUpButton } from "./backup.js";
import { differences } from "./differences.js";
import { field, h } from "./dom.js";
import { count, sentence, size } from "./format.js";
import { sectorMap } from "./sectors.js";
import { ask, isBusy, redraw, running, state } from "./server.js";
import { button, card, empty, facts, filePicker, firmwareRows, link, notice, theBoard } from "./widgets.js";

/** @import {Firmware, Plan, Span} from "./types.js" */
/** @import {Look} from "./sectors.js" */

const VERBS = { FLASH: "Flash", RESTORE: "Restore", FINISH: "Finish writing" };

/** The plan whose doubts the user has ticked. */
let accepted = 0;

/** Takes a file that is dropped anywhere on this view. @param {File} file */
export function dropFile(file) {
  if (!isBusy()) ask("plan", { name: file.name }, file);
}

export function flashView() {
  const plan = state.plan;
  if (running("PLAN", "RESTORE")) return [empty(`Comparing with ${theBoard()}`, "Nothing is changed yet.")];
  if (plan) return plan.stage === "REFUSED" ? refusal(plan) : plan.stage === "READY" ? preview(plan) : writing(plan);
  if (!state.backup) {
    return [
      empty(
        "Back up first",
        "What is in the flash now may be the only copy of it. Save it before you change anything.",
        backUpButton(),
        button("decline", "Go on without a backup", () => ask("decline")),
      ),
    ];
  }
  return [
    h(
      "section.card.empty.drop",
      {},
      h("h2", {}, "Drop a firmware file here"),
      h(
        "p",
        {},
        `A raw .bin, S-record, Intel HEX or ELF file. You will see what it would change on ${theBoard()} before anything is written.`,
      ),
      filePicker("plan", "Choose a file", "primary"),
    ),
    !state.backup.made &&
      notice("warn", "You declined the full backup", ["only the sectors that change will be saved"], [backUpButton()]),
  ];
}

/** @param {Plan} plan @param {string} label */
function discardButton(plan, label) {
  return button("discard", label, () => ask("discard", { plan: plan.id }));
}

/** @param {string} title @param {Firmware | null} firmware */
function firmwareCard(title, firmware) {
  return card(
    title,
    firmware
      ? facts([...firmwareRows(firmware), ["For", firmware.board ?? "Unknown"]])
      : h("p.muted", {}, "No software is recognised."),
    firmware?.checksum !== "bad" && firmware?.remarks.map((remark) => h("p.muted", {}, sentence(remark))),
  );
}

/** @param {Plan} plan */
function refusal(plan) {
  return [
    notice(
      "bad",
      "This file is refused, and nothing was changed",
      plan.concerns.map((concern) => concern.text),
      [discardButton(plan, "Choose another file")],
    ),
    firmwareCard(plan.name, plan.after),
  ];
}

/** @param {Plan} plan */
function preview(plan) {
  const doubtful = plan.concerns.length > 0;
  const bytes = plan.changes.reduce((sum, change) => sum + change.differing, 0);
  const all = plan.banks.reduce((sum, bank) => sum + bank.sectors.length, 0);
  if (plan.changes.length === 0) {
    // No byte changes, so a doubt is only shown.
    const finish = () => ask("write", { plan: plan.id, accept: true });
    const settle = button("write", "Mark the job as finished", finish, { style: "primary" });
    return [
      notice(
        "good",
        `Nothing to change: ${theBoard()} already holds this`,
        plan.concerns.map((concern) => concern.text),
        [
          plan.purpose !== "FLASH" && state.kept?.some((kept) => kept.fits && kept.kind === "UNFINISHED") && settle,
          discardButton(plan, "Close"),
        ],
      ),
      firmwareCard(plan.name, plan.after),
    ];
  }
  /** @param {Event} event */
  const onchange = (event) => {
    accepted = field(event).checked ? plan.id : 0;
    redraw();
  };
  const write = () => ask("write", { plan: plan.id, accept: accepted === plan.id });
  return [
    doubtful &&
      notice(
        "warn",
        `${count(plan.concerns.length, "doubt")} about this job`,
        plan.concerns.map((concern) => concern.text),
      ),
    plan.rehearsed &&
      notice("good", "The rehearsal passed", [
        `a simulated copy was written and verified, and its checksum is ${plan.rehearsed.checksum}. That says nothing of your cable, power or chips' wear`,
      ]),
    h(
      "div.columns",
      { id: "comparison" },
      firmwareCard("On the board now", plan.before),
      firmwareCard(`After: ${plan.name}`, plan.after),
    ),
    card(
      `${count(bytes, "byte")} will change, in ${plan.changes.length} of ${count(all, "sector")}`,
      running("REHEARSE") ? liveMap(plan) : sectorMap(plan.banks, lookIn(plan), ["differs", "same"]),
      differences(plan),
    ),
    h(
      "div.decision",
      { id: "decision" },
      doubtful
        ? h(
            "label.grow.verdict",
            {},
            h("input", { id: "accept", type: "checkbox", checked: accepted === plan.id, onchange }),
            "I have read the doubts, and want to go on",
          )
        : h("span.grow.muted", {}, "This is only a preview. The sectors at stake are saved before they change."),
      discardButton(plan, "Cancel"),
      button("rehearse", "Rehearse", () => ask("rehearse", { plan: plan.id })),
      button("write", `${VERBS[plan.purpose]} ${theBoard()}`, write, {
        style: "danger",
        off: doubtful && accepted !== plan.id,
      }),
    ),
  ];
}

/** Sectors are written in the plan's order, so the one in hand tells the state of all. @param {Plan} plan */
function lookIn(plan) {
  const headway = running("WRITE", "REHEARSE")?.headway;
  const places = new Map(plan.changes.map((change, index) => [change.address, index]));
  const inHand = headway?.phase === "verifying" ? places.size : (places.get(headway?.sector ?? -1) ?? -1);
  /** @param {Span} sector @returns {Look} */
  return (sector) => {
    const place = places.get(sector.address);
    if (place === undefined) return "same";
    if (plan.stage === "DONE") return "verified";
    if (place === inHand) return headway?.erasing ? "erasing" : "programming";
    return place < inHand ? "written" : "differs";
  };
}

/** @param {Plan} plan */
function liveMap(plan) {
  return sectorMap(plan.banks, lookIn(plan), ["differs", "erasing", "programming", "written", "verified", "same"]);
}

/** @param {Plan} plan */
function writing(plan) {
  if (plan.stage === "FAILED") {
    return [
      empty(
        "The job did not complete",
        plan.name,
        link("recover", "See the backups", "#recover"),
        discardButton(plan, "Close"),
      ),
    ];
  }
  const total = size(plan.changes.reduce((sum, change) => sum + change.size, 0));
  return [
    plan.stage === "DONE"
      ? notice(
          "good",
          plan.changes.length === 0 ? "The job is marked as finished" : `Written to ${theBoard()}, and verified`,
          [
            state.link?.simulated
              ? "no hardware was touched"
              : "the board is halted. Switch it off, take the cable off, and switch it on again",
          ],
          [discardButton(plan, "Done")],
        )
      : notice("warn", `Writing to ${theBoard()}: leave the power and the cable on`, [
          "you may close or reload this page; the job goes on",
        ]),
    plan.changes.length > 0 && card(`${count(plan.changes.length, "sector")}, ${total}`, liveMap(plan)),
    firmwareCard(plan.name, plan.after),
  ];
}
