import { Revision } from "./revision.js";

const KEPT = 2000;

/** @param {Wire.Answer} answer */
const canWithdraw = ({ id, type = "" }) =>
  Boolean(id) && !["event.withdrawn", "clock.advanced", "optimize.requested"].includes(type);

/** The latest revisions, with no gap, back to the last load at most. */
export class Log {
  /** Oldest first. @type {Revision[]} */
  revisions = [];
  /** Whether the daemon has no more to give. */
  whole = false;
  #room = KEPT;

  /** @param {Revision} revision */
  append(revision) {
    if (this.revisions.push(revision) <= this.#room) return;
    this.revisions.shift();
    this.whole = false;
  }

  /**
   * Takes from a history what comes just before this log.
   * @param {Wire.Update[]} history
   * @param {number} latest
   */
  prepend(history, latest) {
    let first = this.revisions[0]?.number ?? latest + 1;
    const older = [];
    for (const update of history.toReversed()) {
      if (update.revision !== first - 1 || this.whole) continue;
      older.push(new Revision(update));
      first = update.revision;
      this.whole = update.cause === "load";
    }
    this.revisions = [...older.reverse(), ...this.revisions];
    this.#room = Math.max(KEPT, this.revisions.length + KEPT / 2);
  }

  /** @param {number} number @returns {Revision | undefined} */
  find(number) {
    return this.revisions[number - this.revisions[0]?.number];
  }

  /**
   * The events of a revision that can still be taken back, the last first.
   * @param {Revision} revision
   */
  standing(revision) {
    const withdrawn = new Set(this.after(revision.number - 1).flatMap(({ applied }) => applied.map(({ withdrew }) => withdrew)));
    return revision.applied.filter((answer) => canWithdraw(answer) && !withdrawn.has(answer.id)).reverse();
  }

  /** What an applied event did, if its revision is at hand. @param {string} event its id */
  summaryOf(event) {
    const answerIn = (/** @type {Revision | undefined} */ revision) => revision?.applied.find(({ id }) => id === event);
    return answerIn(this.revisions.findLast(answerIn))?.summary;
  }

  /** The latest revision with an event that can still be taken back. */
  get undoable() {
    const withdrawn = new Set();
    return this.revisions.findLast(({ applied }) => {
      for (const { withdrew } of applied) withdrawn.add(withdrew);
      return applied.some((answer) => canWithdraw(answer) && !withdrawn.has(answer.id));
    });
  }

  /** @param {number} number */
  after(number) {
    return this.revisions.filter((revision) => revision.number > number);
  }
}
