// A time zone. A reading is what its clocks show, as the seconds of that date and time in UTC.

/** No zone changes its offset within a quarter of an hour. */
const GRAIN = 900;

export const browserZone = Intl.DateTimeFormat().resolvedOptions().timeZone;

export class Zone {
  /** By quarter of an hour, because Intl is too slow to ask for every tick of every frame. @type {Map<number, number>} */
  #offsets = new Map();
  #format;

  /** @param {string} name an IANA name or an offset. One that this browser lacks gives UTC, and is named so. */
  constructor(name) {
    this.name = isKnown(name) ? name : "UTC";
    this.#format = new Intl.DateTimeFormat("en", { timeZone: this.name, timeZoneName: "longOffset" });
  }

  /** Seconds ahead of UTC. @param {number} time */
  offset(time) {
    if (this.name === "UTC" || !(Math.abs(time) < 8e12)) return 0;
    const key = Math.floor(time / GRAIN);
    let offset = this.#offsets.get(key);
    if (offset === undefined) {
      const [, sign, hours = 0, minutes = 0] = /GMT([-+−])(\d+):(\d+)/.exec(this.#format.format(time * 1000)) ?? [];
      offset = (sign === "+" ? 60 : -60) * (60 * Number(hours) + Number(minutes));
      if (this.#offsets.size > 50_000) this.#offsets.clear();
      this.#offsets.set(key, offset);
    }
    return offset;
  }

  /** @param {number} time */
  reading = (time) => time + this.offset(time);

  /** The first time with a reading. For one that summer time skips, the time that a clock left alone gives. @param {number} reading */
  timeOf(reading) {
    const [before, after] = [reading - 86400, reading + 86400].map((time) => reading - this.offset(time));
    return this.reading(before) !== reading && this.reading(after) === reading ? after : before;
  }
}

/** @param {string} timeZone */
function isKnown(timeZone) {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}
