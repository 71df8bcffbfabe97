// One resource's time, cut into days, or into nights if it is a telescope.

/** @import { Board } from "./board.js" */
/** @import { Calendar } from "./calendar.js" */
/** @import { Track } from "./track.js" */
import { cached } from "./cached.js";
import { DAY, HOUR } from "./calendar.js";
import { common, hull, touching } from "./span.js";

const MAX_DAYS = 1100;

/** @param {Board} board @param {Track} track */
export const isTelescope = (board, track) => board.nightly && track.site !== undefined;

/**
 * The day that holds a time. A telescope's runs from noon to noon at its site, so that no night is cut in two.
 * @param {Board} board
 * @param {Track} track
 * @param {Calendar} calendar
 * @param {number} time
 */
export function dayAt(board, track, calendar, time) {
  if (!isTelescope(board, track) || !calendar.zone) return calendar.dayAt(time);
  const noon = 12 - (track.site?.lon ?? 0) / 15 + calendar.zone.offset(board.horizon.start) / HOUR;
  return calendar.dayAt(time, (Math.round(noon) + 48) % 24);
}

/** @param {Board} board @param {Track} track @param {Calendar} calendar @param {Span} day */
export function nameOfDay(board, track, calendar, { start, end }) {
  if (!isTelescope(board, track)) return calendar.date(start).replace(/ \d{4}$/, "");
  const [evening, morning] = [start, end - 1].map((time) => calendar.day(time));
  const sameMonth = evening.slice(-3) === morning.slice(-3);
  return evening === morning ? evening : `${sameMonth ? evening.slice(0, -4) : evening}–${morning}`;
}

/** The days on which a resource is open or has work, and the part of a day, from its start, that holds all that work. */
export const daysOf = cached(
  (/** @type {Board} */ board, /** @type {Track} */ track, /** @type {Calendar} */ calendar) => [board.moves, track, calendar],
  (board, track, calendar) => {
    const { extent } = board;
    /** @type {Span[]} */
    const days = [];
    /** @type {Span[]} */
    const worked = [];
    let day = dayAt(board, track, calendar, Math.max(extent.start, Math.min(board.now, extent.end) - (MAX_DAYS / 2) * DAY));
    for (let n = 0; n < MAX_DAYS && day.start < extent.end; n++, day = dayAt(board, track, calendar, day.end)) {
      const work = hull(track.within({ start: day.start + 1, end: day.end - 1 }));
      const closed = touching(track.closed, day).reduce((sum, span) => sum + common(span, day), 0);
      if (work || closed < day.end - day.start) days.push(day);
      if (work) worked.push({ start: Math.max(0, work.start - day.start), end: Math.min(work.end, day.end) - day.start });
    }
    return { track, days, hours: hull(worked) ?? { start: 0, end: DAY } };
  },
);
