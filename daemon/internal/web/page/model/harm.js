// What a revision made worse, in words.

/** @import { Board } from "./board.js" */
/** @import { Calendar } from "./calendar.js" */
/** @import { Change, Revision } from "./revision.js" */
import { counted, formatNumber } from "./numbers.js";
import { workOf } from "./span.js";

const NAMED = 3;

/** The seconds of work that a job lost, unless a report or another mode accounts for them. @param {Change} change */
const cut = ({ from, to }) => (from && to && !to.state && to.mode === from.mode ? workOf(from) - workOf(to) : 0);

/**
 * The worst first: the first few jobs of each kind by name, and the rest as a count.
 * @param {Board} board
 * @param {Revision} revision
 * @param {Wire.Score | undefined} before
 * @param {Calendar} calendar
 * @param {(id: string) => string} nameOf
 */
export function harmsOf(board, { changes, redefined, now, score }, before = score, calendar, nameOf) {
  /** @param {Change} change @param {Place | null} place */
  const lateness = ({ job, due }, place) =>
    place ? Math.max(0, place.end - (due || (board.jobs.get(job)?.due ?? Infinity))) : 0;
  /** A job that is wanted as soon as possible is due as it arrives, so only its wait is news. @param {Change} change */
  const arrives = ({ from, due }) => !from && due <= now && due > now - 60;
  /** @param {Change[]} some @param {(change: Change) => string} one @param {string} many */
  const phrases = (some, one, many) => [
    ...some.slice(0, NAMED).map((change) => `${nameOf(change.job)} ${one(change)}`),
    some.length > NAMED && `${counted(some.length - NAMED, "more job")} ${many}`,
  ];

  const [dropped, waiting] = ["dropped", "waiting"].map((wanted) => changes.filter(({ kind }) => kind === wanted));
  const shorter = changes.filter((change) => cut(change) > 0 && !redefined.includes(change.job));
  const later = changes.filter((change) => lateness(change, change.to) > lateness(change, change.from));
  const late = later.filter((change) => !arrives(change)).sort((a, b) => lateness(b, b.to) - lateness(a, a.to));
  const queued = later.filter((change) => arrives(change) && (change.to?.start ?? now) > now + 60);
  const rise = (/** @type {keyof Wire.Score} */ part) => (score[part] ?? 0) - (before[part] ?? 0);
  const harms = [
    rise("short") > 0 && `owners now ${calendar.duration(score.short ?? 0)} short of their floors`,
    ...phrases(dropped, () => "loses its place", "dropped"),
    ...phrases(waiting, () => "finds no place", "with no place"),
    ...phrases(late, (change) => `now ${calendar.duration(lateness(change, change.to))} late`, "late"),
    ...phrases(queued, ({ to }) => `waits ${calendar.duration((to?.start ?? now) - now)}`, "waiting"),
    ...phrases(shorter, (change) => `cut short by ${calendar.duration(cut(change))}`, "cut short"),
    // The score shows what no single change does, such as an earlier due time for a job that stays where it is.
    rise("lost") >= 0.005 &&
      dropped.length + waiting.length + shorter.length === 0 &&
      `${formatNumber(rise("lost"))} more priority lost`,
    rise("late") > 0 && later.length === 0 && `more lateness${redefined.length > 0 ? ` for ${nameOf(redefined[0])}` : ""}`,
    rise("makespan") > 0 && board.weighsMakespan && `the last job ends ${calendar.duration(rise("makespan"))} later`,
    rise("penalty") > 0 && `poorer windows or modes (penalty +${formatNumber(rise("penalty"))})`,
  ];
  return harms.filter((harm) => harm !== false);
}
