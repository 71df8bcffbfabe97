// How times are read and written: as dates, or as the plain numbers of an abstract problem.

/** @import { Zone } from "./zone.js" */
import { formatNumber } from "./numbers.js";

export const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const MONTH = 30 * DAY;
export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const FIRST_MONDAY = 4 * DAY;
const DATE_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((n) => [n, n * MINUTE]),
  ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 7, 14].map((n) => n * DAY),
  ...[1, 3, 6].map((n) => n * MONTH),
].sort((a, b) => a - b);

/** @param {number} n */
const twoDigits = (n) => String(n).padStart(2, "0");

/** The first of 1, 2, 5, 10, 20… that is large enough. @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return power * ([1, 2, 5].find((n) => n * power >= least) ?? 10);
}

/** The shortest round length of time that is long enough. @param {number} least */
const dateStep = (least) => DATE_STEPS.find((step) => step >= least) ?? 12 * MONTH * roundStep(least / (12 * MONTH));

/** @param {Span} range @param {number} step @param {number} [origin] */
function multiples({ start, end }, step, origin = 0) {
  const found = [];
  for (let t = origin + Math.ceil((start - origin) / step) * step; t <= end; t += step) found.push(t);
  return found;
}

/**
 * @typedef {{time: number, label: string, heading?: string}} Tick A heading names its day, month or year. The first is out of sight, to head the left edge.
 */
/** @typedef {Ticks | Dates} Calendar */

export class Ticks {
  /** @type {Zone | null} */
  zone = null;

  /** @param {boolean} daily whether the numbers are so large that the scale should also count days */
  constructor(daily) {
    this.daily = daily;
  }

  /** @param {number} time @returns {Wire.Instant} */
  instant = (time) => time;
  /** @param {number} time */
  editable = (time) => String(time);
  /** @param {number} length */
  editableLength = (length) => String(length);
  /** @param {number} time */
  full = (time) => formatNumber(Math.floor(time));
  /** @type {(time: number, near: number) => string} */
  short = this.full;
  duration = formatNumber;
  exact = this.full;
  /** @param {number} time */
  date = (time) => (this.daily ? `day ${Math.floor(time / DAY)}` : "all times");
  day = this.date;
  /** The day that holds a time. Small numbers have no days, and so all are in one. @param {number} time @returns {Span} */
  dayAt(time) {
    const start = Math.floor(time / DAY) * DAY;
    return this.daily ? { start, end: start + DAY } : { start: -Infinity, end: Infinity };
  }
  /** @param {number} least */
  step = (least) => (this.daily && least < DAY ? dateStep(least) : this.daily ? DAY * roundStep(least / DAY) : roundStep(least));

  /** @param {Span} span */
  span = ({ start, end }) => (end === Infinity ? `from ${this.full(start)}` : `${this.full(start)} – ${this.full(end)}`);

  /** @param {Span} range @param {number} least the time between two ticks @returns {Tick[]} */
  ticks(range, least) {
    const step = this.step(least * Math.max(1, this.full(range.end).length / 8));
    return multiples({ start: range.start - step, end: range.end }, step).map((time) => {
      return { time, label: this.full(time), heading: this.daily ? `day ${Math.floor(time / DAY)}` : undefined };
    });
  }
}

export class Dates {
  /** @param {Zone} zone */
  constructor(zone) {
    this.zone = zone;
  }

  /** A date whose UTC fields are what a clock on the wall reads. @param {number} time */
  #reading = (time) => new Date(this.zone.reading(time) * 1000);

  /** @param {number} time */
  day(time) {
    const date = this.#reading(time);
    return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  }

  /** @param {number} time */
  date(time) {
    const date = this.#reading(time);
    return `${WEEKDAYS[date.getUTCDay()]} ${this.day(time)} ${date.getUTCFullYear()}`;
  }

  /** @param {number} time @param {boolean} [exact] */
  #clock(time, exact) {
    const date = this.#reading(time);
    const fields = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
    return fields
      .slice(0, exact ? 3 : 2)
      .map(twoDigits)
      .join(":");
  }

  /** @param {number} time @returns {Wire.Instant} */
  instant = (time) => new Date(time * 1000).toISOString().replace(".000", "");
  /** @param {number} time */
  editable = (time) => this.#reading(time).toISOString().slice(0, 19).replace("T", " ").replace(/:00$/, "");
  /** @param {number} time */
  full = (time) => `${this.date(time)} ${this.#clock(time, true)}`;

  /** A time with its weekday and zone, to confirm what was typed. @param {number} time */
  exact = (time) => `${this.date(time)} ${this.#clock(time, time % MINUTE !== 0)} ${this.zone.name}`;

  /**
   * The day that holds a time.
   * @param {number} time
   * @param {number} [hour] at which days begin: a night runs from noon to noon
   * @returns {Span}
   */
  dayAt(time, hour = 0) {
    const reading = Math.floor((this.zone.reading(time) - hour * HOUR) / DAY) * DAY + hour * HOUR;
    return { start: this.zone.timeOf(reading), end: this.zone.timeOf(reading + DAY) };
  }

  /**
   * A time, with its day unless that is the day of another.
   * @param {number} time
   * @param {number} near
   */
  short(time, near) {
    return this.date(time) === this.date(near) ? this.#clock(time) : `${this.day(time)} ${this.#clock(time)}`;
  }

  /** @param {Span} span */
  span({ start, end }) {
    const from = `${this.day(start)} ${this.#clock(start, end - start < 5 * MINUTE)}`;
    if (end === Infinity) return `from ${from}`;
    return `${from} – ${end - start < 5 * MINUTE ? this.#clock(end, true) : this.short(end, start)}`;
  }

  /** A length in its largest units. @param {number} length @param {number} [units] */
  duration(length, units = 2) {
    const counts = [length / DAY, (length % DAY) / HOUR, (length % HOUR) / MINUTE, length % MINUTE].map(Math.floor);
    const first = counts.findIndex((n) => n > 0);
    return counts.map((n, i) => (n > 0 && i < first + units ? `${n}${"dhms"[i]}` : "")).join("") || "0s";
  }

  /** @param {number} length */
  editableLength = (length) => this.duration(length, 4);

  step = dateStep;

  /** @param {Span} range @param {number} least the time between two ticks @returns {Tick[]} */
  ticks({ start, end }, least) {
    const step = this.step(least);
    const readings = { start: start - 1.1 * step + this.zone.offset(start), end: end + this.zone.offset(end) };
    if (step >= MONTH) return this.#monthTicks(readings, step / MONTH);
    return multiples(readings, step, FIRST_MONDAY).map((reading) => {
      const time = this.zone.timeOf(reading);
      if (step < DAY) return { time, label: this.#clock(time, step < MINUTE), heading: this.date(time) };
      const date = this.#reading(time);
      const label = `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()}`;
      return { time, label, heading: `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}` };
    });
  }

  /** @param {Span} readings @param {number} months @returns {Tick[]} */
  #monthTicks({ start, end }, months) {
    const [first, last] = [start, end].map((t) => new Date(t * 1000)).map((d) => d.getUTCFullYear() * 12 + d.getUTCMonth());
    return multiples({ start: first + 1, end: last }, months).map((month) => {
      const year = Math.floor(month / 12);
      const time = this.zone.timeOf(new Date(0).setUTCFullYear(year, month % 12) / 1000);
      return months < 12 ? { time, label: MONTHS[month % 12], heading: String(year) } : { time, label: String(year) };
    });
  }
}
