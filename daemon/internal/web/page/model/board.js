/** @import { Bar, Outage } from "./track.js" */
import { Job } from "./job.js";
import { Log } from "./log.js";
import { resourcesOf, Revision } from "./revision.js";
import { placeOf, seconds } from "./span.js";
import { Track } from "./track.js";

const GONE_KEPT = 10_000;

/**
 * The page's copy of a schedule. It always holds the latest revision, but what it shows may be an
 * earlier one, or a what-if.
 */
export class Board {
  /** @type {Map<string, Track>} */
  tracks = new Map();
  /** @type {Map<string, Job>} */
  jobs = new Map();
  /** @type {Set<Job>} */
  unscheduled = new Set();
  /** @type {Set<Job>} */
  late = new Set();
  /** Those reported as started, and not yet as finished. @type {Set<Job>} */
  running = new Set();
  log = new Log();
  /** The published revision that is shown in place of the latest. @type {Revision | null} */
  past = null;
  /** The what-if that is shown over the latest. @type {Revision | null} */
  trial = null;
  priorities = { low: Infinity, high: 0 };
  /** Whether its jobs look at the sky by night. */
  nightly = false;
  /** These count changes to definitions and to what is shown, for those who keep what follows from them. */
  definitions = 0;
  moves = 0;
  /** Jobs that are no more, or not yet, for the revisions that name them. @type {Map<string, Job>} */
  #gone = new Map();
  /** Jobs that are not shown where the latest revision has them. @type {Set<Job>} */
  #displaced = new Set();
  /** The events applied since the revision shown. @type {Set<string | undefined>} */
  #later = new Set();
  /** When each resource has changed since the revision shown, as "TIME ID". @type {Set<string>} */
  #touched = new Set();

  /** @param {Wire.Timeline} timeline */
  constructor(timeline) {
    this.dated = typeof timeline.start === "string";
    this.manual = timeline.clock ? timeline.clock === "manual" : !this.dated;
    this.horizon = { start: seconds(timeline.start), end: seconds(timeline.end, Infinity) };
    this.now = seconds(timeline.now, this.horizon.start);
    this.freeze = timeline.freeze;
    this.timezone = timeline.timezone ?? "UTC";
    this.weighsMakespan = Boolean(timeline.weights?.makespan);
    this.owners = timeline.owners ?? [];
    this.revision = timeline.revision;
    this.score = timeline.score;
    this.describeResources(timeline.resources);
    /** @type {Bar[]} */
    const bars = [];
    for (const outline of timeline.jobs) {
      const job = new Job(outline.id);
      this.jobs.set(job.id, job);
      job.reason = outline.reason ?? "";
      job.shown = job.place = placeOf(outline.placement);
      this.#describe(job, outline);
      bars.push(...(job.bars = this.#barsOf(job)));
    }
    for (const bar of bars.sort((a, b) => a.start - b.start)) bar.track.add(bar);
    const { start, end } = this.extent;
    this.spansWeeks = end - start > 7 * 86400;
  }

  /** The revision whose changes are lit. A load changes everything, which is no picture. */
  get focus() {
    return this.trial ?? (this.past?.cause === "load" ? null : this.past);
  }

  /** @param {Wire.Resource[]} resources */
  describeResources(resources) {
    for (const resource of resources) this.#track(resource.id).describe(resource);
    this.moves++;
  }

  /** @param {Wire.Calendar[]} calendars */
  describeCalendars(calendars) {
    for (const calendar of calendars) for (const id of calendar.resources) this.#track(id).describeCalendar(calendar);
    this.moves++;
  }

  /** @param {Wire.Outline} outline */
  describeJob(outline) {
    const job = this.jobs.get(outline.id);
    if (!job) return;
    this.#describe(job, outline);
    this.#show(job, job.shown);
  }

  /** A job by id, even one that only a revision names. @param {string} id */
  job(id) {
    let job = this.jobs.get(id) ?? this.#gone.get(id);
    if (!job) this.#gone.set(id, (job = new Job(id)));
    return job;
  }

  /** @param {Wire.Update} update the next revision */
  apply(update) {
    const revision = new Revision(update);
    revision.arrived = performance.now();
    for (const change of revision.changes) {
      const job = this.job(change.job);
      const [from, to] = change.kind === "removed" ? [this.jobs, this.#gone] : [this.#gone, this.jobs];
      if (change.kind === "removed") this.definitions++;
      from.delete(job.id);
      to.set(job.id, job);
      job.place = change.to;
      job.reason = change.reason;
      this.#classify(job);
      if (this.past) this.#displaced.add(job);
      else if (!this.#displaced.has(job)) this.#show(job, job.place);
    }
    if (this.past) this.#noteLater(revision);
    if (!this.past && !this.trial) this.#forget();
    this.now = revision.now;
    this.revision = revision.number;
    this.score = revision.score;
    this.log.append(revision);
    return revision;
  }

  showLatest() {
    for (const job of this.#displaced) this.#show(job, job.place);
    this.#displaced.clear();
    this.#later.clear();
    this.#touched.clear();
    this.past = this.trial = null;
  }

  /** Shows the schedule as a revision in the log left it, by undoing those after it. @param {Revision} revision */
  showPast(revision) {
    this.showLatest();
    /** @type {Map<string, Place | null>} */
    const places = new Map();
    for (const later of this.log.after(revision.number).reverse()) {
      for (const { job, from } of later.changes) places.set(job, from);
      this.#noteLater(later);
    }
    for (const [id, place] of places) this.#displace(id, place);
    this.past = revision;
  }

  /** @param {Revision} revision */
  showTrial(revision) {
    this.showLatest();
    for (const { job, to } of revision.changes) this.#displace(job, to);
    this.trial = revision;
  }

  /**
   * Whether an outage was known at the revision shown. It has its event's id unless it was given another.
   * @param {Outage} outage
   */
  shows = (outage) => !this.#later.has(outage.id);

  /** Whether an outage was ended by a revision after the one shown. @param {Outage} outage */
  liftedLater = ({ end, track }) => this.#touched.has(`${end} ${track.id}`);

  /** The horizon; if that is open, as far as there is work. @returns {Span} */
  get extent() {
    const { start, end } = this.horizon;
    if (end < Infinity) return this.horizon;
    let last = Math.max(start + 1, this.now);
    for (const { bars } of this.tracks.values()) for (const bar of bars.slice(-50)) last = Math.max(last, bar.end);
    return { start, end: last };
  }

  /** @param {Revision} revision */
  #noteLater(revision) {
    if (revision.resources.length === 0) return;
    for (const id of revision.resources) this.#touched.add(`${revision.now} ${id}`);
    for (const { id, status } of revision.events) if (status === "applied") this.#later.add(id);
  }

  #forget() {
    for (const id of this.#gone.keys()) {
      if (this.#gone.size <= GONE_KEPT) break;
      this.#gone.delete(id);
    }
  }

  /** @param {Job} job @param {Wire.Outline} outline */
  #describe(job, outline) {
    job.describe(outline);
    this.definitions++;
    this.nightly ||= outline.target !== undefined && outline.target !== "satellite";
    this.priorities.low = Math.min(this.priorities.low, job.priority);
    this.priorities.high = Math.max(this.priorities.high, job.priority);
    this.#classify(job);
  }

  /** @param {Job} job */
  #classify(job) {
    /** @param {Set<Job>} set @param {boolean} belongs */
    const file = (set, belongs) => (belongs ? set.add(job) : set.delete(job));
    file(this.unscheduled, !job.place && this.jobs.has(job.id));
    file(this.late, job.place !== null && job.place.end > job.due);
    file(this.running, job.place?.state === "started");
  }

  /** @param {string} id @param {Place | null} place */
  #displace(id, place) {
    this.#displaced.add(this.job(id));
    this.#show(this.job(id), place);
  }

  /** @param {Job} job @param {Place | null} place */
  #show(job, place) {
    for (const bar of job.bars) bar.track.remove(bar);
    this.moves++;
    job.shown = place;
    job.bars = this.#barsOf(job);
    for (const bar of job.bars) bar.track.add(bar);
  }

  /** @param {Job} job @returns {Bar[]} */
  #barsOf(job) {
    if (!job.shown) return [];
    return job.holds(job.shown).flatMap(({ work, held: { start, end } }) =>
      resourcesOf(work).map((id, need) => {
        return { start, end, job, work, track: this.#track(id), amount: job.amount(work, need), lanes: 1 };
      }),
    );
  }

  /** A change may name a new resource before its description has come. @param {string} id */
  #track(id) {
    let track = this.tracks.get(id);
    if (!track) this.tracks.set(id, (track = new Track(id)));
    return track;
  }
}
