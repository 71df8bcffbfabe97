/** @import { Job } from "./job.js" */
import { common, firstFrom, gaps, overlap, spanOf, touching, union } from "./span.js";

/**
 * A job's hold on one resource, for one piece of its work. Lanes has a bit for each unit that it is drawn on.
 * @typedef {Span & {job: Job, work: Place, track: Track, amount: number, lanes: number}} Bar
 */
/**
 * Announced is the end that it had when the page first saw it, before any restoration.
 * @typedef {Span & {id: string, track: Track, amount: number, announced: number, guessed: boolean}} Outage
 */

/** A resource with more units than this is drawn as a load profile. */
export const MAX_LANES = 8;
/** The track of jobs that need no resource. No resource can have this id. */
export const NO_RESOURCE = "";

/** One resource and what is drawn on it. */
export class Track {
  capacity = 1;
  /** The time outside its windows and its hours. @type {Span[]} */
  closed = [];
  /** At its site. @type {Span[]} */
  daylight = [];
  /** @type {Wire.Resource["site"]} */
  site;
  /** @type {Wire.Stock | undefined} */
  stock;
  /** All that its calendar depends on, or empty if it has none. */
  calendarKey = "";
  /** @type {Span[]} */
  #outsideWindows = [];
  /** @type {Span[]} */
  #outsideHours = [];
  /** @type {Outage[]} */
  outages = [];
  /** By start. @type {Bar[]} */
  bars = [];
  #longest = 0;
  #total = 0;
  #packed = false;

  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.name = id || "no resource";
    if (id === NO_RESOURCE) this.capacity = 2;
  }

  /** @param {Wire.Resource} resource */
  describe({ capacity = 1, windows, hours, closed, outages = [], site, stock }) {
    this.#packed &&= capacity === this.capacity;
    this.capacity = capacity;
    this.site = site;
    this.stock = stock;
    this.calendarKey = hours || closed || site ? JSON.stringify([this.id, hours, closed, site]) : "";
    if (!hours && !closed) this.#outsideHours = [];
    this.#outsideWindows = windows ? gaps(windows.map((w) => spanOf(Array.isArray(w) ? { start: w[0], end: w[1] } : w))) : [];
    this.closed = union([...this.#outsideWindows, ...this.#outsideHours]);
    const announced = new Map(this.outages.map((outage) => [outage.id, outage.announced]));
    this.outages = outages.map((outage) => ({
      ...spanOf(outage),
      id: outage.id ?? "",
      track: this,
      announced: (outage.id && announced.get(outage.id)) || spanOf(outage).end,
      amount: Math.min(outage.amount ?? capacity, capacity),
      guessed: Boolean(outage.expected),
    }));
  }

  /** @param {Wire.Calendar} calendar */
  describeCalendar({ closed = [], daylight = [] }) {
    this.#outsideHours = closed.map(([start, end]) => ({ start, end }));
    this.daylight = daylight.map(([start, end]) => ({ start, end }));
    this.closed = union([...this.#outsideWindows, ...this.#outsideHours]);
  }

  /**
   * The seconds of a range in which it is open and up, and those in which it is held, for all its units.
   * @param {Span} range
   * @param {boolean} nightly whether daylight counts as closed
   */
  use(range, nightly) {
    const shut = [...touching(this.closed, range), ...(nightly ? touching(this.daylight, range) : [])];
    const open = gaps([...shut, ...this.outages.filter(({ amount }) => amount === this.capacity)]);
    const partial = this.outages.filter((outage) => outage.amount < this.capacity && overlap(outage, range));
    let available = 0;
    for (const { start, end } of open) {
      const span = { start: Math.max(start, range.start), end: Math.min(end, range.end) };
      available += partial.reduce(
        (left, outage) => left - outage.amount * common(outage, span),
        this.capacity * common(span, range),
      );
    }
    return { available, held: this.within(range).reduce((sum, bar) => sum + bar.amount * common(bar, range), 0) };
  }

  get meanLength() {
    return this.#total / Math.max(1, this.bars.length);
  }

  /** Adding in order of start costs nothing. @param {Bar} bar */
  add(bar) {
    this.bars.splice(firstFrom(this.bars, bar.start + 1), 0, bar);
    this.#longest = Math.max(this.#longest, bar.end - bar.start);
    this.#total += bar.end - bar.start;
    this.#packed = false;
  }

  /** @param {Bar} bar */
  remove(bar) {
    this.bars.splice(this.bars.indexOf(bar, firstFrom(this.bars, bar.start)), 1);
    this.#total -= bar.end - bar.start;
    this.#packed = false;
  }

  /** The bars that touch a span. @param {Span} span */
  within({ start, end }) {
    const candidates = this.bars.slice(firstFrom(this.bars, start - this.#longest), firstFrom(this.bars, end + 1));
    return candidates.filter((bar) => bar.end >= start);
  }

  /** Gives each bar its lanes. Taken in order of start, a valid schedule always finds enough free. */
  pack() {
    if (this.#packed) return;
    const freeAt = new Array(Math.min(Math.max(1, this.capacity), MAX_LANES)).fill(-Infinity);
    for (const bar of this.bars) {
      let free = 0;
      for (let lane = 0; lane < freeAt.length; lane++) if (freeAt[lane] <= bar.start) free |= 1 << lane;
      bar.lanes = chooseLanes(free, Math.min(bar.amount, freeAt.length));
      for (let lane = 0; lane < freeAt.length; lane++) {
        if (bar.lanes & (1 << lane)) freeAt[lane] = Math.max(freeAt[lane], bar.end);
      }
    }
    this.#packed = true;
  }

  /** The units in use from each time on, through a span. @param {Span} span */
  profile(span) {
    const edges = this.within(span).flatMap(({ start, end, amount }) => [
      { time: start, units: amount },
      { time: end, units: -amount },
    ]);
    edges.sort((a, b) => a.time - b.time || a.units - b.units);
    let inUse = 0;
    return edges.map(({ time, units }) => ({ time, units: (inUse += units) }));
  }

  /**
   * Adds to each bucket the share of this resource that is in use during it.
   * @param {Float64Array} buckets
   * @param {number} origin
   * @param {number} step
   */
  addLoad(buckets, origin, step) {
    const last = firstFrom(this.bars, origin + buckets.length * step);
    for (let i = firstFrom(this.bars, origin - this.#longest); i < last; i++) {
      const bar = this.bars[i];
      const from = Math.max(0, (bar.start - origin) / step);
      const to = Math.min(buckets.length, (bar.end - origin) / step);
      const share = bar.amount / Math.max(1, this.capacity);
      for (let b = Math.floor(from); b < to; b++) buckets[b] += share * (Math.min(to, b + 1) - Math.max(from, b));
    }
  }

  /**
   * Whether more is asked of the resource than it has, at some time in a bar. Only reports can do that.
   * @param {Bar} bar
   */
  overbooked(bar) {
    if (this.id === NO_RESOURCE) return false;
    const users = [...this.within(bar), ...this.outages].filter((user) => overlap(user, bar));
    return users.some(({ start }) => {
      const time = Math.max(start, bar.start);
      const atOnce = users.filter((user) => user.start <= time && time < user.end);
      return atOnce.reduce((units, user) => units + user.amount, 0) > this.capacity;
    });
  }
}

/**
 * Picks free lanes, side by side if it can.
 * @param {number} free
 * @param {number} amount
 */
function chooseLanes(free, amount) {
  const block = (1 << amount) - 1;
  for (let lanes = block; lanes <= free; lanes <<= 1) if ((free & lanes) === lanes) return lanes;
  let lanes = 0;
  for (let n = 0; n < amount; n++) {
    const left = free & ~lanes;
    lanes |= left & -left;
  }
  return lanes || block;
}
