// What can be done to a job as it stands, for the job's pane and the day's list.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
import { proposeAmendment, proposeCancel, proposePin, proposeUnpin } from "../forms/job.js";
import { proposeDelay, proposeFailure, proposeFinish, proposeStart } from "../forms/report.js";
import { known, presentTime } from "../state.js";

/** @typedef {{name: string, act: (board: Board, job: Job) => unknown}} Verb */

/** @param {Job} job */
const definitionOf = ({ id }) => (known.explanation?.job === id ? known.explanation.answer?.job : undefined);

/** @param {Board} board @param {Job} job */
export function verbsFor(board, job) {
  const state = job.place?.state;
  if (state === "finished") return [];
  const begun = state === "started" || (job.place !== null && job.held(job.place).start < presentTime(board));
  /** @type {(Verb | false | undefined)[]} */
  const verbs = [
    !state && { name: "Start", act: proposeStart },
    begun && { name: "Delay", act: proposeDelay },
    begun && { name: "Finish", act: proposeFinish },
    begun && { name: "Redo", act: (_, job) => proposeFailure(job) },
    definitionOf(job) && { name: "Amend", act: amend },
    !begun && { name: "Pin", act: proposePin },
    job.pinned && { name: "Unpin", act: (_, job) => proposeUnpin(job) },
    { name: "Cancel", act: (_, job) => proposeCancel(job) },
  ];
  // A button outlasts the board that it was made for.
  return verbs.flatMap((verb) =>
    verb ? { name: verb.name, act: () => known.board && verb.act(known.board, known.board.job(job.id)) } : [],
  );
}

/** @param {Board} board @param {Job} job */
function amend(board, job) {
  const definition = definitionOf(job);
  if (definition) proposeAmendment(board, definition);
}
