// Which colour a job has, and which jobs are lit.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Colour } from "./palette.js" */
import { cached } from "../model/cached.js";
import { ordersOf, valueOf, valuesOf } from "../model/traits.js";
import { colourTrait, view } from "../state.js";
import { TINTS } from "./palette.js";

/** @param {number} number of a value */
export const tintOf = (number) => TINTS[number % TINTS.length];

/** While a revision is lit the rest goes back to blue, so that only the changes are loud. @param {Board} board @param {Job} job */
export function colourOf(board, job) {
  const trait = colourTrait(board);
  if (trait === "priority" || board.focus) return shade(board, job);
  const number = valuesOf(board, trait).get(valueOf(board, job, trait));
  return number === undefined ? "job-plain" : tintOf(number);
}

/**
 * A deeper shade for a higher priority.
 * @param {Board} board
 * @param {Job} job
 * @returns {Colour}
 */
function shade({ priorities: { low, high } }, job) {
  const rank = high > low ? Math.log(job.priority / low) / Math.log(high / low) : 0.5;
  return rank < 1 / 3 ? "job-low" : rank < 2 / 3 ? "job-mid" : "job-high";
}

/** The jobs of the value chosen in the legend, or else the chosen job's chain. The rest are then dimmed. */
export const litJobs = cached(
  (/** @type {Board} */ board) => [board, board.definitions, board.focus, view.job, view.lit, colourTrait(board)],
  (board) => {
    if (board.focus) return [];
    if (view.lit) return [...board.jobs.values()].filter((job) => valueOf(board, job, colourTrait(board)) === view.lit);
    return (view.job && ordersOf(board).get(board.job(view.job))?.jobs) || [];
  },
);
