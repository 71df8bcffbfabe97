// The pane that says where the chosen job is, and why.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Child } from "./dom.js" */
import { chooseJob, chooseRevision } from "../actions/choose.js";
import { drawAltitude } from "../draw/altitude.js";
import { Stage } from "../draw/stage.js";
import { proposeEvents } from "../forms/job.js";
import { formatNumber } from "../model/numbers.js";
import { piecesOf, spanOf, union, workOf } from "../model/span.js";
import { delayOf } from "../model/trouble.js";
import { calendar, captionOf, known, nameOf, presentTime, view } from "../state.js";
import { button, byID, el, fillIfChanged, setText } from "./dom.js";
import { verbsFor } from "./verbs.js";
import { readable, wording } from "./words.js";

const WINDOWS_LISTED = 4;

const curve = new Stage(byID("altitude", HTMLCanvasElement));

export function startJobPane() {
  byID("job-close").onclick = () => chooseJob("");
}

/** @param {Board} board */
export function showJobPane(board) {
  byID("job").hidden = !view.job;
  if (!view.job) return;
  const job = board.job(view.job);
  const exists = board.jobs.has(job.id);
  const told = known.explanation?.job === job.id ? known.explanation : null;
  const moved = board.log.revisions.findLast(({ changes }) => changes.some((change) => change.job === job.id))?.number;
  setText(byID("job-id"), captionOf(job));
  setText(byID("job-state"), exists ? stateOf(board, job) : "not in the schedule");
  const verbs = exists ? verbsFor(board, job) : [];
  fillIfChanged(byID("job-verbs"), [job.id, verbs], () =>
    verbs.map(({ name, act }) => Object.assign(button("small", act, `${name}…`), { id: `job-${name.toLowerCase()}` })),
  );
  showAltitude(job, told?.answer?.job.sky);
  fillIfChanged(byID("job-facts"), [job.id, job.place, job.outline, told, moved, wording()], () => [
    el("p", "", readable(told?.answer?.summary ?? told?.error ?? "…")),
    el(
      "dl",
      "",
      ...(told?.answer ? whyRows(told.answer, moved) : []),
      ...placeRows(job),
      ...definitionRows(job, told?.answer?.openings),
    ),
  ]);
}

/** @param {Job} job @param {Wire.Job["sky"]} sky */
function showAltitude({ id, place }, sky) {
  const altitudes = known.altitudes?.job === id ? known.altitudes : null;
  byID("job-sky").hidden = !altitudes;
  if (!altitudes) return;
  const byAirmass = sky?.max_airmass && (Math.asin(1 / sky.max_airmass) * 180) / Math.PI;
  const limits = [sky?.min_altitude, byAirmass].filter((limit) => limit !== undefined);
  drawAltitude(curve, altitudes, place, limits.length > 0 ? Math.max(...limits) : undefined);
  const [first, last] = [place?.start ?? 0, place?.end ?? 0].map((time) => Math.round((time - altitudes.start) / altitudes.step));
  const during = place ? altitudes.target.slice(Math.max(0, first), last + 1).filter((altitude) => altitude !== null) : [];
  const bounds = new Set([Math.min(...during), Math.max(...during)].map((altitude) => `${Math.round(altitude)}°`));
  const height = during.length > 0 ? `: ${[...bounds].join(" to ")} during the work` : "";
  setText(byID("altitude-caption"), `Altitude at ${altitudes.resource}${height}`);
}

/** @param {Board} board @param {Job} job */
function stateOf(board, job) {
  const { place, pinned } = job;
  return [place ? (place.state ?? "placed") : "unscheduled", delayOf(board, job, presentTime(board)), pinned && "pinned"]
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
    button("link", () => chooseJob(id), nameOf(id)),
    more,
  );

/** @param {Wire.Explanation} explanation @param {number | undefined} revision */
function whyRows({ summary, last_change: change, blockers = [], remedy }, revision) {
  const events = remedy?.events;
  const tryIt =
    events &&
    button(
      "small",
      () =>
        proposeEvents(`Remedy for ${nameOf(view.job)}`, "Send", `What if the remedy for ${nameOf(view.job)} were taken?`, events),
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
    ...row(
      "Due",
      due < Infinity && time.exact(due),
      place && place.end > due && el("span", "worse", ` · ${time.duration(place.end - due)} late`),
    ),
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
      el("span", "muted", ` · ${[time.duration(workOf(place)), ...margins].filter(Boolean).join(", ")}`),
    ),
    ...row(
      "Pieces",
      ...(place.pieces ? piecesOf(place) : [])
        .slice(0, 50)
        .map((piece) => el("span", "item", `${time.span(piece)} on ${piece.resources.join(", ")}`)),
    ),
    ...row("Holds", resources.join(", ")),
    ...facts,
  ];
}

/** @param {Record<string, number> | undefined} amounts */
const stockInWords = (amounts = {}) =>
  Object.entries(amounts)
    .map(([id, amount]) => `${formatNumber(amount)} of ${id}`)
    .join(", ");

/** @param {Job} defined @param {Wire.Explanation["openings"]} openings */
function definitionRows(defined, openings = []) {
  const job = defined.outline;
  const windows = union(openings.map(spanOf));
  const more = windows.length - WINDOWS_LISTED;
  return [
    ...row(
      "Windows",
      ...windows.slice(0, WINDOWS_LISTED).map((span) => el("span", "item", calendar().span(span))),
      more > 0 && el("span", "item muted", `and ${more} more`),
    ),
    ...row("After", ...(job.after ?? []).slice(0, 50).map((id) => jobLink(id))),
    ...row("Id", captionOf(defined) !== defined.id && defined.id),
    ...row("Takes", stockInWords(job.takes)),
    ...row("Gives", stockInWords(job.gives)),
    ...row("Owner", job.owner),
    ...row("Group", job.group),
    ...row("Family", job.family),
    ...Object.entries(job.labels ?? {}).flatMap(([key, value]) => row(key, value)),
  ];
}
