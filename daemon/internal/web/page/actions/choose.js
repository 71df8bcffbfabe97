// Chooses what to look at: a schedule, a job, a revision, an outage.

/** @import { Board } from "../model/board.js" */
/** @import { Revision } from "../model/revision.js" */
/** @import { Outage } from "../model/track.js" */
import { layout, revealResource } from "../draw/rows.js";
import { refresh } from "../frame.js";
import { DAY } from "../model/calendar.js";
import { isTelescope } from "../model/days.js";
import { resourcesOf } from "../model/revision.js";
import { clamp, hull, spanOf } from "../model/span.js";
import { messageOf } from "../net/api.js";
import { explainChosen, fetchHistory } from "../net/details.js";
import { relink } from "../net/link.js";
import { defaultView, doing, known, presentTime, view, workTracks } from "../state.js";
import { fit, fitAll, fitFirst, rangeLength, reveal, setRange } from "./range.js";

/** @param {string} schedule */
export function chooseSchedule(schedule) {
  Object.assign(view, defaultView(), { schedule, local: view.local, utc: view.utc });
  startOver();
}

/** Drops all that is known of the schedule that was in view. */
export function startOver() {
  Object.assign(known, { board: null, explanation: null, link: "connecting", deleted: false });
  doing.proposal = null;
  relink();
  refresh();
}

/** Makes a board show what the view asks for. @param {Board} board */
export async function showAddressed(board) {
  view.layout ||= suitableLayout(board);
  const unframed = rangeLength() === 0;
  if (unframed) {
    const { following } = view;
    fitFirst(board);
    view.following = following;
    layout.wantedTime = presentTime(board);
  } else {
    setRange(view.range.start, rangeLength()); // an address may hold any numbers
  }
  if (view.job) chooseJob(view.job, unframed && !view.revision);
  if (!view.revision && !doing.proposal) board.showLatest();
  refresh();
  await fetchHistory(board, view.revision || board.revision).catch((error) => note(messageOf(error)));
  if (view.revision && board === known.board) chooseRevision(view.revision, unframed);
}

/** One telescope over many nights would be a single thin row. @param {Board} board */
function suitableLayout(board) {
  const [first, ...others] = workTracks(board);
  const { start, end } = board.extent;
  return first && others.length === 0 && isTelescope(board, first) && end - start > 3 * DAY ? "days" : "timeline";
}

/** @param {typeof view.layout} wanted @param {string} [resource] Default: that of the chosen job, or the one shown before. */
export function chooseLayout(wanted, resource) {
  const found = whereabouts();
  const reframe = (wanted === "days") !== (view.layout === "days") || wanted === "days";
  Object.assign(view, { layout: wanted, resource: resource ?? found?.resource ?? view.resource });
  if (reframe) fitAll();
  if (found && resource === undefined) revealChosenJob();
  else if (known.board) layout.wantedTime = presentTime(known.board);
  refresh();
}

/** Lights the jobs with one value of a trait, or puts them out again. @param {string} trait @param {string} value */
export function toggleLit(trait, value) {
  Object.assign(view, { lit: view.colour === trait && view.lit === value ? "" : value, colour: trait });
  refresh();
}

let noteTimer = 0;

/** Says something for a few seconds. @param {string} text */
export function note(text) {
  doing.note = text;
  clearTimeout(noteTimer);
  if (text) noteTimer = setTimeout(note, 7000, "");
  refresh();
}

/** @param {string} id of a job, or empty for none @param {boolean} [goThere] */
export async function chooseJob(id, goThere = true) {
  view.job = id;
  refresh();
  const placed = Boolean(id && known.board?.job(id).shown);
  if (goThere && placed) revealChosenJob();
  await explainChosen();
  if (goThere && !placed && id && id === view.job) revealChosenJob(); // by its windows, which have only now come
}

/** Where the chosen job is, or was, or could be. @returns {{span: Span, resource: string, placed: boolean} | null} */
function whereabouts() {
  const { board, explanation } = known;
  if (!board || !view.job) return null;
  const job = board.job(view.job);
  const place = job.shown ?? board.focus?.changes.find((change) => change.job === job.id)?.from;
  if (place) {
    const held = resourcesOf(place);
    return { span: job.held(place), resource: held.find((id) => id === doing.resource) ?? held[0], placed: true };
  }
  const openings = (explanation?.job === job.id && explanation.answer?.openings) || [];
  const span = hull(openings.slice(0, 12).map(spanOf));
  return span && { span: bounded(board, span), resource: openings[0].resources[0], placed: false };
}

/** @param {Board} board @param {Span} span */
function bounded({ extent }, { start, end }) {
  return { start: clamp(start, extent.start, extent.end), end: clamp(end, extent.start, extent.end) };
}

function revealChosenJob() {
  const found = whereabouts();
  if (!found) return;
  revealResource(found.resource);
  reveal(found.span, found.placed ? 0.09 : 0.4);
}

/** Zooms to the chosen job, or else to the change that is lit, or else to everything. */
export function fitChosen() {
  const found = whereabouts();
  const changed = known.board?.focus?.span;
  if (found) fit(found.span, found.placed ? 1 : 0.1);
  else if (changed) fit(changed, 0.15);
  else fitAll();
}

/**
 * Shows what a revision changed, on the schedule as it left it.
 * @param {number} number
 * @param {boolean} [goThere]
 */
export function chooseRevision(number, goThere = true) {
  const { board } = known;
  const revision = board?.log.find(number);
  if (!board || !revision) {
    showLatest();
    return note(`Revision ${number} cannot be shown: it is no longer kept, or the schedule has been loaded since.`);
  }
  doing.proposal = null;
  view.revision = number;
  board.showPast(revision);
  if (goThere) revealChange(revision);
  refresh();
}

/** @param {Revision} revision */
export function revealChange({ span, places }) {
  if (!span) return;
  revealResource(resourcesOf(places[0])[0]);
  reveal(span, 0.5);
}

/** Steps through the feed. Past its newest end lies the live view. @param {1 | -1} step */
export function stepRevision(step) {
  const listed = known.board?.log.revisions.filter((revision) => view.quiet || !revision.quiet) ?? [];
  const at = view.revision || Infinity;
  const next = step > 0 ? listed.find(({ number }) => number > at) : listed.findLast(({ number }) => number < at);
  if (next) chooseRevision(next.number);
  else if (step > 0) showLatest();
  else if (known.board && !known.board.log.whole) fetchOlder();
}

export function fetchOlder() {
  const { board } = known;
  if (!board) return;
  const oldest = (board.log.revisions[0]?.number ?? board.revision) - Math.max(200, board.log.revisions.length);
  fetchHistory(board, oldest).catch((error) => note(messageOf(error)));
}

/** Leaves a past revision or a what-if. */
export function showLatest() {
  view.revision = 0;
  doing.proposal = null;
  known.board?.showLatest();
  refresh();
}

/** @param {Outage} outage */
export function revealOutage(outage) {
  const shown = outage.end < Infinity ? outage : { start: outage.start, end: outage.start };
  revealResource(outage.track.id);
  reveal(shown, 0.1);
}

export function togglePause() {
  if (known.board) known.board.now = presentTime(known.board);
  view.paused = !view.paused;
  relink();
  refresh();
}
