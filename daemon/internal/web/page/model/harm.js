// What a revision made worse, in words.

/** @import { Board } from "./board.js" */
/** @import { Calendar } from "./calendar.js" */
/** @import { Change, Revision } from "./revision.js" */
import { counted } from "./numbers.js";
import { workOf } from "./span.js";

const NAMED = 3;

/**
 * The worst first: the first few jobs of each kind by name, and the rest as a count.
 * @param {Board | null} board
 * @param {Revision} revision
 * @param {Wire.Score | undefined} before
 * @param {Calendar} calendar
 * @param {(id: string) => string} nameOf
 */
export function harmsOf(board, revision, before, calendar, nameOf) {
  const { changes, score } = revision;
  /** @param {Change} change @param {Place | null} place */
  const lateness = ({ job, due }, place) =>
    place ? Math.max(0, place.end - (due || (board?.jobs.get(job)?.due ?? Infinity))) : 0;
  const cut = (/** @type {Change} */ { from, to }) =>
    from && to && !to.state && to.mode === from.mode ? workOf(from) - workOf(to) : 0;
  const later = changes.filter((change) => lateness(change, change.to) > lateness(change, change.from));
  const short = (score.short ?? 0) - (before ? (before.short ?? 0) : Infinity);

  /** @param {Change[]} some @param {(change: Change) => string} one @param {string} many */
  const phrases = (some, one, many) => [
    ...some.slice(0, NAMED).map((change) => `${nameOf(change.job)} ${one(change)}`),
    ...(some.length > NAMED ? [`${counted(some.length - NAMED, "more job")} ${many}`] : []),
  ];
  const harms = [
    ...(short > 0 ? [`owners ${calendar.duration(short)} further below their floors`] : []),
    ...phrases(
      changes.filter(({ kind }) => kind === "dropped"),
      () => "loses its place",
      "dropped",
    ),
    ...phrases(
      changes.filter(({ kind }) => kind === "waiting"),
      () => "finds no place",
      "with no place",
    ),
    ...phrases(
      later.sort((a, b) => lateness(b, b.to) - lateness(a, a.to)),
      (change) => `now ${calendar.duration(lateness(change, change.to))} late`,
      "late",
    ),
    ...phrases(
      changes.filter((change) => cut(change) > 0 && !revision.redefined.includes(change.job)),
      (change) => `cut short by ${calendar.duration(cut(change))}`,
      "cut short",
    ),
  ];
  // An earlier due date makes a job late without moving it.
  const unexplained = before && score.late > before.late && later.length === 0;
  return unexplained
    ? [...harms, `${revision.redefined.slice(0, NAMED).map(nameOf).join(", ") || "work"} now counts as later`]
    : harms;
}
