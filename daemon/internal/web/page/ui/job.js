// The pane that says where the chosen job is, and why.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Child } from "./dom.js" */
import { chooseJob, chooseRevision } from "../actions/choose.js";
import { propose } from "../actions/propose.js";
import { formatNumber } from "../model/numbers.js";
import { gaps, spanOf } from "../model/span.js";
import { calendar, known, view } from "../state.js";
import { button, byID, el, fillIfChanged, setText } from "./dom.js";
import { readable } from "./words.js";

const WINDOWS_LISTED = 4;

const pin = byID("job-pin");

export function startJobPane() {
  byID("job-close").onclick = () => chooseJob("");
  pin.onclick = () => {
    const [type, verb] = known.board?.job(view.job).pinned ? ["job.unpinned", "unpinned"] : ["job.pinned", "pinned where it is"];
    propose({ title: `What if ${view.job} were ${verb}?`, events: [{ type, job: view.job }] });
  };
}

/** @param {Board} board */
export function showJobPane(board) {
  byID("job").hidden = !view.job;
  if (!view.job) return;
  const job = board.job(view.job);
  const exists = board.jobs.has(job.id);
  const told = known.explanation?.job === job.id ? known.explanation : null;
  const moved = board.log.revisions.findLast(({ changes }) => changes.some((change) => change.job === job.id))?.number;
  setText(byID("job-id"), job.id);
  setText(byID("job-state"), exists ? stateOf(job) : "not in the schedule");
  setText(pin, job.pinned ? "Unpin…" : "Pin…");
  pin.hidden = !exists || (!job.place && !job.pinned);
  fillIfChanged(byID("job-body"), [job.id, job.place, job.priority, told, moved, view.local], () => [
    el("p", "", readable(told?.answer?.summary ?? told?.error ?? "…")),
    el(
      "dl",
      "",
      ...(told?.answer ? whyRows(told.answer, moved) : []),
      ...placeRows(job),
      ...(told?.answer ? definitionRows(told.answer) : []),
    ),
  ]);
}

/** @param {Job} job */
function stateOf({ place, due, pinned }) {
  return [place ? (place.state ?? "placed") : "unscheduled", place && place.end > due && "late", pinned && "pinned"]
    .filter(Boolean)
    .join(" · ");
}

/** @param {string} term @param {...Child} details @returns {Child[]} nothing, if there are no details */
const row = (term, ...details) => (details.some(Boolean) ? [el("dt", "", term), el("dd", "", ...details)] : []);

/** @param {string} id @param {string} [more] */
const jobLink = (id, more = "") =>
  el(
    "span",
    "item",
    button("link", () => chooseJob(id), id),
    more,
  );

/** @param {Wire.Explanation} explanation @param {number | undefined} revision */
function whyRows({ summary, last_change: change, blockers = [], remedy }, revision) {
  const events = remedy?.events;
  const tryIt =
    events &&
    button(
      "small",
      () => propose({ title: `What if the remedy for ${view.job} were taken?`, events: structuredClone(events) }),
      "Try it",
    );
  const reason = change && !summary.includes(change) && `${readable(change)} `;
  return [
    ...row("Remedy", remedy && `${readable(remedy.summary)} `, tryIt),
    ...row("In its way", ...blockers.map(({ job, priority }) => jobLink(job, ` (${formatNumber(priority)})`))),
    ...row("Last change", reason, revision !== undefined && button("link", () => chooseRevision(revision), `#${revision}`)),
  ];
}

/** @param {Job} job */
function placeRows(job) {
  const { place, due } = job;
  const time = calendar();
  const facts = [
    ...row("Priority", job.described && formatNumber(job.priority)),
    ...row("Due", due < Infinity && time.full(due)),
  ];
  if (!place) return facts;
  const held = job.held(place);
  const [setup, teardown] = [place.start - held.start, held.end - place.end];
  const margins = [setup > 0 && `${time.duration(setup)} setup`, teardown > 0 && `${time.duration(teardown)} teardown`];
  const resources = place.resources.map((id, need) =>
    job.amount(place, need) > 1 ? `${id} × ${formatNumber(job.amount(place, need))}` : id,
  );
  return [
    ...row(
      "Work",
      time.span(place),
      el("span", "muted", ` · ${[time.duration(place.end - place.start), ...margins].filter(Boolean).join(", ")}`),
    ),
    ...row("Holds", resources.join(", ")),
    ...facts,
  ];
}

/** @param {Wire.Explanation} explanation */
function definitionRows({ job, openings = [] }) {
  const windows = gaps(gaps(openings.map(spanOf)));
  const more = windows.length - WINDOWS_LISTED;
  return [
    ...row(
      "Windows",
      ...windows.slice(0, WINDOWS_LISTED).map((span) => el("span", "item", calendar().span(span))),
      more > 0 && el("span", "item muted", `and ${more} more`),
    ),
    ...row("After", ...(job.after ?? []).slice(0, 50).map((link) => jobLink(typeof link === "string" ? link : link.job))),
    ...row("Group", job.group),
    ...row("Family", job.family),
    ...Object.entries(job.labels ?? {}).flatMap(([key, value]) => row(key, value)),
  ];
}
