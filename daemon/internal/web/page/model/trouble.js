// What an operator should look at, the most urgent first.

/** @import { Board } from "./board.js" */
/** @import { Job } from "./job.js" */
import { cached } from "./cached.js";
import { workOf } from "./span.js";

/** @param {Board} board */
export const unscheduledJobs = (board) => [...board.unscheduled].sort((a, b) => b.priority - a.priority);

const UNREPORTED = /** @type {const} */ (["missed", "overdue"]);

/** The jobs whose latest change, in the revisions at hand, was for want of a report. */
const unreported = cached(
  (/** @type {Board} */ board) => [board, board.revision, board.log.revisions.length],
  (board) => {
    /** @type {Map<string, "missed" | "overdue">} */
    const found = new Map();
    for (const { changes } of board.log.revisions) {
      for (const { job, reason } of changes) {
        const kind = UNREPORTED.find((word) => reason.startsWith(`${job} was ${word} (`));
        if (kind) found.set(job, kind);
        else found.delete(job);
      }
    }
    return found;
  },
);

/**
 * A job is overdue if it was reported started and should have ended, and missed if it was not reported started in time.
 * @param {Board} board
 * @param {Job} job
 * @param {number} now
 */
export function delayOf(board, { id, place, due }, now) {
  if (place?.state === "started" && place.end < now) return "overdue";
  return unreported(board).get(id) ?? (place && place.end > due ? "late" : "");
}

/** The overdue, the missed and the late, in that order. @param {Board} board @param {number} now */
export function delayedJobs(board, now) {
  const jobs = new Set([
    ...board.running,
    ...[...unreported(board).keys()].flatMap((id) => board.jobs.get(id) ?? []),
    ...board.late,
  ]);
  const ranked = Array.from(jobs, (job) => ({ job, rank: ["overdue", "missed", "late"].indexOf(delayOf(board, job, now)) }));
  const delayed = ranked.filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank || a.job.due - b.job.due || 0);
  return delayed.map(({ job }) => job);
}

/** @typedef {{owner: string, floor: number, quota: number, work: number, jobs: number, placed: number}} Share */

/** What each owner gets, by the places shown. Those furthest below their floors come first. */
export const sharesOf = cached(
  (/** @type {Board} */ board) => [board, board.moves, board.definitions],
  (board) => {
    /** @param {Wire.Owner} owner @returns {Share} */
    const empty = ({ id, floor = 0, quota = Infinity }) => ({ owner: id, floor, quota, work: 0, jobs: 0, placed: 0 });
    const shares = new Map(board.owners.map((owner) => [owner.id, empty(owner)]));
    for (const { outline, shown } of board.jobs.values()) {
      if (!outline.owner) continue;
      const share = shares.get(outline.owner) ?? empty({ id: outline.owner });
      shares.set(outline.owner, share);
      share.jobs++;
      share.placed += shown ? 1 : 0;
      share.work += shown ? workOf(shown) : 0;
    }
    const lack = (/** @type {Share} */ { floor, work }) => Math.max(0, floor - work);
    return [...shares.values()].sort((a, b) => lack(b) - lack(a));
  },
);

/**
 * Running jobs whose reports overbook a resource. The daemon itself never publishes a conflict.
 * @param {Board} board
 */
export function conflictingJobs(board) {
  return [...board.running].filter((job) => job.bars.some((bar) => bar.end > board.now && bar.track.overbooked(bar)));
}

/**
 * Those in effect and those to come.
 * @param {Board} board
 * @param {number} now
 */
export function outagesAhead(board, now) {
  const ahead = [...board.tracks.values()].flatMap((track) => track.outages.filter((outage) => outage.end > now));
  return ahead.sort((a, b) => a.start - b.start);
}
