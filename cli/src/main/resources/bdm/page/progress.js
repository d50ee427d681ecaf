import { h } from "./dom.js";
import { timeLeft } from "./format.js";
import { ask, state } from "./server.js";
import { notice } from "./widgets.js";

/** @import {Job, JobKind} from "./types.js" */

/** @type {Record<JobKind, string>} */
const TITLES = {
  SEARCH: "Searching for pods",
  CONNECT: "Connecting",
  DISCONNECT: "Disconnecting",
  READ: "Reading the board",
  BACKUP: "Backing up",
  PLAN: "Preparing the preview",
  RESTORE: "Preparing the restore",
  REHEARSE: "Rehearsing on a simulated copy",
  WRITE: "Writing the flash",
  COMMAND: "Running a command",
};

/** @type {Record<string, string>} */
const PHASES = {
  "reading and verifying": "reading and verifying the flash",
  checking: "checking the sectors",
  writing: "erasing and programming",
};

const STOP_QUESTION = "Stop in the middle of writing? The board may not start until the job is finished or undone.";

/** The bar at the foot of every view while a job runs. */
export function jobBar() {
  const job = state.job;
  if (job?.status !== "RUNNING") return null;
  const { phase, done, total, secondsLeft } = job.headway;
  // A full bar between two phases would look like the end of the job.
  const midway = done < total;
  const stop = () => {
    if (job.kind !== "WRITE" || confirm(STOP_QUESTION)) ask("stop", { job: job.id });
  };
  return h(
    `footer.job.${job.kind.toLowerCase()}`,
    { id: "job" },
    h(
      "div",
      { role: "status" },
      h("strong", {}, TITLES[job.kind]),
      phase && h("span.muted", {}, `: ${PHASES[phase] ?? phase}`),
    ),
    h("progress", { max: total || null, value: midway ? done : null, "aria-label": TITLES[job.kind] }),
    h(
      "span.figures",
      {},
      midway && `${Math.floor((100 * done) / total)}%`,
      secondsLeft !== null && midway && `, ${timeLeft(secondsLeft)}`,
    ),
    h("button.button.plain", { id: "stop", type: "button", onclick: stop }, "Stop"),
  );
}

/** Says how the last job ended, if there is anything to say. @param {Job} job @param {import("./dom.js").Child[]} actions */
export function outcome(job, actions) {
  if (job.status === "FAILED")
    return notice("bad", `${TITLES[job.kind]} failed`, [job.error, ...job.warnings], actions);
  if (job.status === "STOPPED") return notice("warn", `${TITLES[job.kind]} was stopped`, job.warnings, actions);
  return job.kind !== "COMMAND" && job.warnings.length > 0 && notice("warn", "Take note", job.warnings);
}
