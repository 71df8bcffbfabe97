// All that the page shows follows from the objects here. Whoever changes one calls redraw or refresh.

/** @import { Board } from "./model/board.js" */
/** @import { Job } from "./model/job.js" */
/** @import { Bar, Track } from "./model/track.js" */
import { cached } from "./model/cached.js";
import { Dates, Ticks } from "./model/calendar.js";
import { daysOf } from "./model/days.js";
import { NO_RESOURCE } from "./model/track.js";
import { traitsOf, valueOf } from "./model/traits.js";
import { browserZone, Zone } from "./model/zone.js";

/** @typedef {"revisions" | "unscheduled" | "late" | "conflicts" | "outages" | "owners"} ListName */

export const defaultView = () => ({
  schedule: "",
  /** All resources in a timeline, one's days as rows, or one's day as a list. Empty until there is a schedule to suit it to. */
  layout: /** @type {"" | "timeline" | "days" | "list"} */ (""),
  /** The one whose days or list are shown. */
  resource: "",
  /** A time in the day that is listed. NaN follows now. */
  day: NaN,
  /** The traits that colour and caption the bars. Empty leaves it to the page. */
  colour: "",
  caption: "",
  /** The value, of the trait that colours, whose jobs are lit. */
  lit: "",
  /** The time in sight; with days as rows, from the start of each. Empty until there is a schedule to fit it to. @type {Span} */
  range: { start: 0, end: 0 },
  job: "",
  /** The revision chosen, or 0 for the latest. */
  revision: 0,
  /** @type {ListName} */
  list: "revisions",
  filter: "",
  /** @type {Set<string>} */
  pinned: new Set(),
  /** @type {Set<string>} */
  folded: new Set(),
  paused: false,
  following: false,
  /** These show times in another zone than the schedule's. */
  local: false,
  utc: false,
  /** Whether the feed lists quiet revisions too. */
  quiet: false,
});

/** What the operator chose to see. The URL holds all of it. */
export const view = defaultView();

/** What the daemon has told. */
export const known = {
  /** @type {Board | null} */
  board: null,
  /** @type {Wire.Status[]} */
  schedules: [],
  /** @type {"connecting" | "live" | "lost" | "locked" | "missing"} */
  link: "connecting",
  /** Why the link is lost. */
  failure: "",
  /** Whether the schedule is missing because it was deleted while in view. */
  deleted: false,
  /** Seconds by which the daemon's clock is ahead of the browser's. */
  skew: 0,
  /** Of the job chosen. @type {{job: string, answer?: Wire.Explanation, error?: string} | null} */
  explanation: null,
  /** Of the chosen job's target, around its place. @type {Wire.Altitudes & {job: string, resource: string} | null} */
  altitudes: null,
};

/**
 * Events that are being tried. Nothing is sent until the operator confirms.
 * @typedef {object} Proposal
 * @property {Forms.Form} form
 * @property {Record<string, string>} texts what each field holds
 * @property {Record<string, Forms.Reading>} readings
 * @property {Forms.Plan} plan what the form comes to: no events, while it cannot be read
 * @property {string} id which the events' ids begin with
 * @property {string} [load] what the plan's sweep held before
 * @property {string} [error]
 * @property {boolean} [sending]
 */
/** @typedef {Span & {resources: string[]}} Sweep */
/** @typedef {{bar: Bar, track: Track, start: number}} Drag A bar under the pointer, and where its work would begin. */

/** What the operator is in the middle of. */
export const doing = {
  /** @type {Drag | null} */
  drag: null,
  /** The range under the pointer, until it is let go. @type {Sweep | null} */
  sweep: null,
  /** @type {Proposal | null} */
  proposal: null,
  hovered: "",
  /** The resource that the keyboard is on. */
  resource: "",
  /** A passing message. */
  note: "",
};

const ticks = { plain: new Ticks(false), daily: new Ticks(true) };
const datesIn = cached(
  (/** @type {string} */ zone) => [zone],
  (zone) => new Dates(new Zone(zone)),
);

export function calendar() {
  if (known.board?.dated) return datesIn(view.local ? browserZone : view.utc ? "UTC" : known.board.timezone);
  return known.board?.spansWeeks ? ticks.daily : ticks.plain;
}

/** The resources that jobs can hold. @param {Board} board */
export const workTracks = (board) => [...board.tracks.values()].filter(({ id, stock }) => id !== NO_RESOURCE && !stock);

/** The resource whose days or list are shown. @param {Board} board @returns {Track | undefined} */
export const trackInView = (board) => (view.resource && board.tracks.get(view.resource)) || workTracks(board)[0];

/** The days that are shown as rows, if any are. */
export function stackedDays() {
  const { board } = known;
  const track = board && view.layout === "days" && (board.dated || board.spansWeeks) && trackInView(board);
  return track ? daysOf(board, track, calendar()) : null;
}

/** @param {Board} board */
export const colourTrait = (board) => view.colour || traitsOf(board).colour;

/** @param {Board} board */
export const captionTrait = (board) => view.caption || traitsOf(board).caption;

/** What a job is called in sight. @param {Job} job */
export const captionOf = (job) => (known.board && valueOf(known.board, job, captionTrait(known.board))) || job.id;

/** @param {string} id of a job */
export const nameOf = (id) => (known.board ? captionOf(known.board.job(id)) : id);

/** The schedule's present. @param {Board} board */
export function presentTime(board) {
  return board.manual || view.paused ? board.now : Math.max(board.now, Date.now() / 1000 + known.skew);
}

/** The now of the revision that is shown. @param {Board} board */
export const shownTime = (board) => board.past?.now ?? presentTime(board);

export const status = () => known.schedules.find(({ name }) => name === view.schedule);
