import { hull, piecesOf, placeOf, seconds } from "./span.js";
import { NO_RESOURCE } from "./track.js";

/** What can happen to a job in a revision, with the sign that stands for it wherever colour does. */
export const SIGNS = { dropped: "×", moved: "→", placed: "+", waiting: "…", removed: "−", reported: "✓" };

/** @typedef {keyof typeof SIGNS} Kind */
/** @typedef {{job: string, reason: string, from: Place | null, to: Place | null, due: number, kind: Kind}} Change */

const TITLES_SHOWN = 4;
const KINDS = /** @type {Kind[]} */ (Object.keys(SIGNS));

/** @param {Wire.Change} change @returns {Kind} */
function kindOf({ from, to, removed }) {
  if (removed) return "removed";
  if (!to) return from ? "dropped" : "waiting";
  if (!from) return "placed";
  return to.state && to.start === from.start && to.end === from.end ? "reported" : "moved";
}

/** An update, published or only tried. */
export class Revision {
  /** @type {Map<string, Change[]> | undefined} */
  #byResource;

  /** @param {Wire.Update} update */
  constructor(update) {
    this.number = update.revision;
    this.cause = update.cause;
    this.restored = update.restored ?? false;
    this.now = seconds(update.now);
    this.events = update.events;
    this.resources = update.resources ?? [];
    this.redefined = update.jobs ?? [];
    this.score = update.score;
    this.tookMicros = update.took_us;
    this.changed = update.changed ?? update.changes.length;
    /** When it came, by performance.now, if it came live. */
    this.arrived = -Infinity;
    /** The worst first. @type {Change[]} */
    this.changes = update.changes
      .map((c) => ({
        job: c.job,
        reason: c.reason,
        from: placeOf(c.from),
        to: placeOf(c.to),
        due: seconds(c.due),
        kind: kindOf(c),
      }))
      .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
    this.rejected = this.events.filter((answer) => answer.status === "rejected");
    this.applied = this.events.filter((answer) => answer.status === "applied");
    /** Nothing in it needs an operator's eye: the clock moved, say, or jobs ran as planned. */
    this.quiet =
      this.cause !== "load" &&
      this.changes.every((change) => change.kind === "reported") &&
      !this.applied.some(({ note, withdrew }) => note || withdrew) &&
      this.rejected.length + this.resources.length + this.redefined.length === 0;
  }

  get tally() {
    return KINDS.map((kind) => ({ kind, count: this.changes.filter((c) => c.kind === kind).length })).filter((t) => t.count);
  }

  /** One line on what happened, which names every event of a burst. */
  get headline() {
    if (this.cause === "load") return this.restored ? "Restored from a backup" : "Loaded";
    if (this.cause === "optimize") return "Re-optimised";
    const telling = this.applied.filter(({ type }) => type !== "clock.advanced");
    const titles = [...new Set((telling.length > 0 ? telling : this.applied).map((answer) => this.titleOf(answer)))];
    const shown = titles.slice(0, TITLES_SHOWN).join(", ");
    if (titles.length > TITLES_SHOWN) return `${shown} and ${titles.length - TITLES_SHOWN} more`;
    if (telling.length === 0 && this.changes.length > 0) return this.changes[0].reason; // time alone made a job missed or overdue
    if (titles.length > 0) return shown;
    return this.rejected.length > 0 ? `Rejected: ${this.rejected[0].error}` : "No change";
  }

  /** What an event did. Updates of earlier releases give only its id, but their reasons may say. @param {Wire.Answer} answer */
  titleOf({ id, summary }) {
    if (summary) return summary;
    const clauses = this.changes.slice(0, 100).flatMap(({ reason }) => reason.split(/; | after /));
    const causes = clauses.filter((clause) => clause.endsWith(`(${id})`));
    return causes.sort((a, b) => a.length - b.length)[0] ?? `${id ?? "an event"} was applied`;
  }

  get places() {
    return this.changes.flatMap(({ from, to }) => [from, to]).filter((place) => place !== null);
  }

  get span() {
    return hull(this.places);
  }

  /** The changes that left or came to a resource. @param {string} resource */
  on(resource) {
    if (!this.#byResource) {
      this.#byResource = new Map();
      for (const change of this.changes) {
        const touched = [change.from, change.to].flatMap((place) => (place ? piecesOf(place) : [])).flatMap(resourcesOf);
        for (const id of new Set(touched)) {
          if (!this.#byResource.has(id)) this.#byResource.set(id, []);
          this.#byResource.get(id)?.push(change);
        }
      }
    }
    return this.#byResource.get(resource) ?? [];
  }
}

/** The tracks that a place is drawn on. @param {Place} place */
export const resourcesOf = (place) => (place.resources.length > 0 ? place.resources : [NO_RESOURCE]);
