import { h } from "./dom.js";
import { size } from "./format.js";
import { ask, running, state, url } from "./server.js";
import { button, empty, facts, link, mark, notice, theBoard } from "./widgets.js";

export function backUpButton() {
  return button(
    "back-up",
    "Back up now",
    () => {
      location.hash = "backup";
      ask("backup");
    },
    { style: "primary" },
  );
}

export function backupView() {
  const made = state.backup?.made;
  if (running("BACKUP")) {
    return [
      empty(`Backing up ${theBoard()}`, "Leave the power and the cable on. You may close this page; the job goes on."),
    ];
  }
  if (!made) {
    return [
      empty(
        `Save what is on ${theBoard()}`,
        "The whole flash is read and verified. Nothing in it changes, and the file can put it back as it is today.",
        backUpButton(),
      ),
    ];
  }
  const doubtful = made.warnings.length > 0;
  return [
    doubtful && notice("warn", "The copy matches the flash, but there is reason to doubt what it holds", made.warnings),
    h(
      "section.card",
      { id: "made" },
      h("h2.verdict", {}, mark(doubtful ? "warn" : "good"), `The backup of ${theBoard()} is verified`),
      facts([
        ["File", made.name],
        ["Size", size(made.bytes)],
      ]),
      facts([["SHA-256", h("code", {}, made.sha256)]]),
      h(
        "p.muted",
        {},
        "A copy stays on this computer, and is listed under Recover. Download the file, and keep it somewhere else too.",
      ),
      h(
        "div.actions",
        {},
        link("download", "Download the backup", url("download", { id: made.id }), "primary"),
        link("next", "Go on to flashing", "#flash"),
        button("back-up", "Back up again", () => ask("backup")),
      ),
    ),
  ];
}
