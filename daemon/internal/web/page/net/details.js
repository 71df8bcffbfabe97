// Fetches what updates only allude to: resources and their calendars, the descriptions of jobs, explanations and the past.

/** @import { Board } from "../model/board.js" */
import { refresh, refreshSoon } from "../frame.js";
import { DAY } from "../model/calendar.js";
import { dayAt } from "../model/days.js";
import { spanOf } from "../model/span.js";
import { calendar, known, status, view } from "../state.js";
import * as api from "./api.js";
import { paced } from "./pace.js";

const OUTLINES_AT_ONCE = 25;
const MAX_HISTORY = 10_000;
const MAX_CALENDAR = 3000 * DAY;
const PASS_MARGIN = 20 * 60;

/** @type {Set<string>} */
const undescribed = new Set();

const fetchResources = paced(300, async () => {
  const { board } = known;
  board?.describeResources(await api.resources());
  refreshSoon();
});

const fetchOutlines = paced(300, async () => {
  const { board } = known;
  const ids = [...undescribed].slice(0, OUTLINES_AT_ONCE);
  if (!board || ids.length === 0) return;
  for (const outline of await api.outlines(ids)) board.describeJob(outline);
  for (const id of ids) undescribed.delete(id);
  fetchOutlines();
  refreshSoon();
});

export async function explainChosen() {
  const { job, schedule } = view;
  if (!job) return;
  const outcome = await api.explain(job).then(
    (answer) => ({ answer }),
    (error) => ({ error: api.messageOf(error) }),
  );
  if (job !== view.job || schedule !== view.schedule) return;
  known.explanation = { job, ...outcome };
  refresh();
  if (known.board?.job(job).outline.target) fetchAltitudes(known.board, job).catch(() => {}); // the pane does without
}

/** For the night of a job's place, or else of its first window; for a satellite, only the pass. @param {Board} board @param {string} id */
async function fetchAltitudes(board, id) {
  const { place, outline } = board.job(id);
  const opening = known.explanation?.answer?.openings?.[0];
  const sited = [...(place?.resources ?? []), ...(opening?.resources ?? []), ...board.tracks.keys()];
  const track = sited.map((resource) => board.tracks.get(resource)).find((candidate) => candidate?.site);
  if (!track || !board.dated) return;
  const { start } = place ?? (opening ? spanOf(opening) : { start: board.now });
  const pass = { start: start - PASS_MARGIN, end: (place?.end ?? start) + PASS_MARGIN };
  const range = outline.target === "satellite" ? pass : dayAt(board, track, calendar(), start);
  const altitudes = await api.altitudes(id, track.id, range);
  if (id === view.job) known.altitudes = { ...altitudes, job: id, resource: track.id };
  refresh();
}

/** The calendars that are wanted, and those last asked for. @type {{board: Board, key: string, range: Span} | undefined} */
let covered;

const fetchCalendars = paced(200, async () => {
  if (!covered || covered.board !== known.board) return;
  const { board, range } = covered;
  board.describeCalendars(await api.calendars(board.timezone, range));
  refresh();
});

/**
 * Opening hours have no end, so the page asks for them a range at a time.
 * @param {Board} board
 * @param {Span} needed
 */
export function coverCalendars(board, needed) {
  const key = Array.from(board.tracks.values(), (track) => track.calendarKey).join("");
  const length = Math.min(needed.end - needed.start, MAX_CALENDAR / 2);
  if (!key || !board.dated || !(length > 0)) return;
  const same = covered?.board === board && covered.key === key;
  if (covered && same && covered.range.start <= needed.start && needed.start + length <= covered.range.end) return;
  const margin = Math.max(14 * DAY, length / 2);
  covered = { board, key, range: { start: needed.start - margin, end: needed.start + length + margin } };
  fetchCalendars();
}

const explainAgain = paced(1500, explainChosen);

/** @param {Board} board @param {Wire.Update} update that has just been applied */
export function fetchDetails(board, update) {
  if (update.resources?.length) fetchResources();
  for (const id of update.jobs ?? []) undescribed.add(id);
  for (const { job, removed } of update.changes) {
    if (removed) undescribed.delete(job);
    else if (!board.job(job).described) undescribed.add(job);
  }
  if (undescribed.size > 0) fetchOutlines();
  if (view.job) explainAgain();
}

/** A fresh timeline describes every job. */
export const forgetDetails = () => undescribed.clear();

/**
 * Extends the log back to a revision, as far as the daemon can.
 * @param {Board} board
 * @param {number} oldest
 */
export async function fetchHistory(board, oldest) {
  const spare = 100; // for those published meanwhile
  const latest = Math.max(board.revision, status()?.revision ?? 0);
  const limit = Math.min(MAX_HISTORY, latest - oldest + 1 + spare);
  const history = await api.history(limit);
  board.log.prepend(history, board.revision);
  board.log.whole ||= history.length < limit || limit === MAX_HISTORY;
  refresh();
}
