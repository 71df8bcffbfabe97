/** @import { Bar } from "./track.js" */
import { piecesOf, seconds } from "./span.js";

/** @type {Wire.Outline} */
const UNDESCRIBED = { id: "", priority: 1, holds: [{}] };

export class Job {
  outline = UNDESCRIBED;
  due = Infinity;
  /** Where the latest revision has it. @type {Place | null} */
  place = null;
  /** Where it is drawn, which differs while an earlier revision or a what-if is shown. @type {Place | null} */
  shown = null;
  /** One for each resource of each piece of the place shown. @type {Bar[]} */
  bars = [];
  reason = "";

  /** @param {string} id */
  constructor(id) {
    this.id = id;
  }

  /** @param {Wire.Outline} outline */
  describe(outline) {
    this.outline = outline;
    this.due = seconds(outline.due, Infinity);
  }

  /** An update names a new job, but does not describe it. */
  get described() {
    return this.outline !== UNDESCRIBED;
  }

  get priority() {
    return this.outline.priority;
  }

  get pinned() {
    return this.outline.pinned ?? false;
  }

  /** @param {Place} place */
  #hold = (place) => this.outline.holds[Math.min(place.mode, this.outline.holds.length - 1)];

  /**
   * The work with its setup and teardown. A milestone holds nothing.
   * @param {Place} place
   * @returns {Span}
   */
  held(place) {
    const { setup = 0, teardown = 0 } = place.end > place.start ? this.#hold(place) : {};
    return { start: place.start - setup, end: place.end + teardown };
  }

  /** Each piece of a place, and its hold. A paused job sets up once, and tears down once. @param {Place} place */
  holds(place) {
    const whole = this.held(place);
    return piecesOf(place).map((work) => {
      if (!this.outline.pause) return { work, held: this.held(work) };
      const start = work.start === place.start ? whole.start : work.start;
      return { work, held: { start, end: work.end === place.end ? whole.end : work.end } };
    });
  }

  /** @param {Place} place @param {number} need */
  amount(place, need) {
    return this.#hold(place).amounts?.[need] ?? 1;
  }
}
