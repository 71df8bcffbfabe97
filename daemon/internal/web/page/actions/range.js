// Moves through time.

/** @import { Board } from "../model/board.js" */
import { layout } from "../draw/rows.js";
import { redraw, refresh } from "../frame.js";
import { DAY } from "../model/calendar.js";
import { clamp, hull } from "../model/span.js";
import { known, shownTime, stackedDays, view } from "../state.js";

const SHORTEST = 8;
/** How far across the timeline the now line stands while it is followed. */
const NOW_AT = 0.25;
const [PHONE_WIDTH, PHONE_JOBS_ACROSS] = [640, 5];

export const rangeLength = () => view.range.end - view.range.start;

/** How far the view may go. @param {Board} board */
const limitsOf = (board) => (stackedDays() ? { start: 0, end: DAY } : board.extent);

/** @param {Board} board */
function longestRange(board) {
  const { start, end } = limitsOf(board);
  return stackedDays() ? DAY : Math.max(SHORTEST, 2 * (end - start));
}

/**
 * Shows a range, or the nearest that keeps the schedule in sight.
 * @param {number} start
 * @param {number} length
 */
export function setRange(start, length) {
  if (!known.board) return;
  const limits = limitsOf(known.board);
  const shown = clamp(length, SHORTEST, longestRange(known.board));
  const beyond = stackedDays() ? -shown / 2 : shown / 4;
  const middle = clamp(start + length / 2, limits.start - beyond, limits.end + beyond);
  view.range = { start: middle - shown / 2, end: middle + shown / 2 };
  redraw();
}

/** @param {number} start @param {number} length */
export function goTo(start, length) {
  if (view.following) refresh();
  view.following = false;
  setRange(start, length);
}

/** @param {number} share of the range, to the right */
export const pan = (share) => goTo(view.range.start + share * rangeLength(), rangeLength());

/** @param {number} factor above 1 zooms out @param {number} [at] the share of the way across that stays still */
export function zoom(factor, at = 0.5) {
  if (!known.board) return;
  const length = clamp(rangeLength() * factor, SHORTEST, longestRange(known.board));
  setRange(view.range.start + at * (rangeLength() - length), length);
}

/** With days as rows: scrolls to the day in which a span begins, and gives the span as times of that day. @param {Span} span */
function inView(span) {
  if (view.layout === "list") view.day = span.start;
  const stacked = stackedDays();
  if (!stacked) return span;
  const day = stacked.days.find(({ end }) => end > span.start);
  layout.wantedTime = span.start;
  refresh();
  return day && day.start <= span.start && span.end <= day.end
    ? { start: span.start - day.start, end: span.end - day.start }
    : stacked.hours;
}

/** @param {Span} span @param {number} margin on each side, as a share of the span */
export const fit = (span, margin) => frame(inView(span), margin);

/** @param {Span} span in the terms of the view @param {number} margin */
function frame({ start, end }, margin) {
  const length = Math.max(SHORTEST, (end - start) * (1 + 2 * margin));
  goTo((start + end - length) / 2, length);
}

/** Shows all the work, and now if that is not long before. */
export function fitAll() {
  const stacked = stackedDays();
  if (stacked) return frame(stacked.hours, 0.03);
  if (!known.board) return;
  const ends = [...known.board.tracks.values()].flatMap(({ bars }) => [...bars.slice(0, 1), ...bars.slice(-50)]);
  const work = hull(ends) ?? known.board.extent;
  const now = shownTime(known.board);
  const soon = now < work.start && work.start - now < (work.end - work.start) / 4;
  frame({ start: soon ? now : work.start, end: work.end }, 0.025);
}

/** What is shown at first: everything, unless the screen is a phone's, where that would be slivers. @param {Board} board */
export function fitFirst(board) {
  fitAll();
  const lengths = [...board.tracks.values()].map(({ meanLength }) => meanLength).filter((length) => length > 0);
  const length = (PHONE_JOBS_ACROSS * lengths.reduce((sum, length) => sum + length, 0)) / lengths.length;
  if (innerWidth >= PHONE_WIDTH || stackedDays() || !(length < rangeLength())) return;
  goTo(clamp(shownTime(board) - length / 12, view.range.start, view.range.end - length), length);
}

/**
 * Brings a span into sight, and keeps the zoom if the span is neither too large for it nor too small.
 * @param {Span} wanted @param {number} least the share of the range that it should fill
 */
export function reveal(wanted, least) {
  const span = inView(wanted);
  const [length, shown] = [span.end - span.start, rangeLength()];
  if (length > shown) return frame(span, 0.1);
  if (!stackedDays() && length > 0 && length < (least * shown) / 2) return frame(span, (1 / least - 1) / 2);
  if (span.start < view.range.start || span.end > view.range.end) goTo((span.start + span.end - shown) / 2, shown);
}

export function toggleFollowing() {
  view.following = !view.following;
  if (known.board && stackedDays()) layout.wantedTime = shownTime(known.board);
  refresh();
}

/** @param {Board} board */
export function keepNowInSight(board) {
  const start = shownTime(board) - NOW_AT * rangeLength();
  if (view.following && !stackedDays()) view.range = { start, end: start + rangeLength() };
}
