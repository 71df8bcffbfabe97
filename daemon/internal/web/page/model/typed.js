// Reads the times, lengths and needs that an operator types. What it cannot read, it refuses with an example.

/** @import { Calendar } from "./calendar.js" */
/** @import { Zone } from "./zone.js" */
import { DAY, HOUR, MINUTE, MONTHS, WEEKDAYS } from "./calendar.js";
import { bestMatches } from "./match.js";

export class Unreadable extends Error {}

const UNITS = { w: 7 * DAY, d: DAY, h: HOUR, m: MINUTE, s: 1 };
const TERM =
  /(\d+(?:\.\d+|,\d\d?)?)\s*(w(?:eeks?)?|d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)(?![a-z])\s*/gy;
const WHOLE = /^-?\d+(,\d{3})*$/;
const CLOCK = /(?:^|[\s,]+|(?<=\d)t)(\d\d?)(?::(\d\d)(?::(\d\d))?\s*([ap]m)?|\s*([ap]m))$/;
const LONGEST = 100 * 366 * DAY;

/** @param {string} text @returns {number} NaN if it is no whole number */
export const wholeNumber = (text) => (WHOLE.test(text) ? Number(text.replaceAll(",", "")) : NaN);

/** @param {string} text in lower case @returns {number} NaN if it is no length with units */
function lengthWithUnits(text) {
  const whole = text.replace(/h\s*([0-5]\d)$/, "h$1m");
  const terms = [...whole.matchAll(TERM)];
  if (terms.length === 0 || terms.map(([term]) => term).join("") !== whole) return NaN;
  const unitOf = (/** @type {string} */ word) => UNITS[/** @type {keyof typeof UNITS} */ (word[0])];
  const length = Math.round(terms.reduce((sum, [, count, unit]) => sum + Number(count.replace(",", ".")) * unitOf(unit), 0));
  return length <= LONGEST ? length : NaN;
}

/** @param {string} typed @param {Calendar} calendar */
export function readLength(typed, { zone }) {
  const text = typed
    .trim()
    .toLowerCase()
    .replace(/^\+\s*/, "");
  const whole = wholeNumber(text);
  if (whole === 0 || (whole > 0 && !zone)) return whole;
  if (whole > 0) throw new Unreadable(`${text} of what? Write ${text}m or ${text}h.`);
  const length = lengthWithUnits(text.replace(/^(\d+):([0-5]\d)$/, "$1h$2m"));
  if (Number.isNaN(length))
    throw new Unreadable(`Cannot read “${typed}” as a length. Write ${zone ? "45m or 1h30m" : "a number"}.`);
  return length;
}

/**
 * @typedef {object} Context
 * @property {number} now
 * @property {number} [from] what a length counts from, and what a time of day is near. Default: now
 * @property {boolean} [ahead] whether a time of day is the next such, and not the nearest
 * @property {boolean} [closing] whether a date alone means the end of that day
 */

/** @param {string} typed @param {Calendar} calendar @param {Context} context */
export function readTime(typed, { zone }, context) {
  const text = typed.trim().toLowerCase();
  const { now, from = now } = context;
  if (text === "now") return now;
  if (!zone && WHOLE.test(text)) return wholeNumber(text);
  const [, sign = "", count, ago] = /^(\+|-|in )?\s*(.*?)( ago)?$/s.exec(text) ?? [];
  const length = !zone && WHOLE.test(count) ? wholeNumber(count) : lengthWithUnits(count);
  if (!Number.isNaN(length)) return ago ? now - length : sign === "in " ? now + length : from + (sign === "-" ? -length : length);
  const time = zone ? timeOfDate(text, zone, context) : NaN;
  if (!Number.isNaN(time)) return time;
  const examples = zone ? "11:00, 2h, tomorrow 8:00 or 2027-03-01 11:00" : "a number, or +50";
  throw new Unreadable(`Cannot read “${typed}” as a time. Write ${examples}.`);
}

/** @param {string} text @param {Zone} zone @param {Context} context */
function timeOfDate(text, zone, { now, from = now, ahead, closing }) {
  const zoned = /^(.*\d)(?:z|([-+])(\d\d):(\d\d))$/.exec(text);
  const clock = CLOCK.exec(zoned?.[1] ?? text);
  const day = (zoned?.[1] ?? text).slice(0, clock?.index).trim();
  const ofDay = clock ? secondsOfDay(clock) : closing ? DAY : 0;
  if (zoned) {
    const offset = (zoned[2] === "-" ? -1 : 1) * (HOUR * Number(zoned[3] ?? 0) + MINUTE * Number(zoned[4] ?? 0));
    return clock && /^\d{4}-/.test(day) ? midnightsOf(day, 0)[0] + ofDay - offset : NaN;
  }
  const today = Math.floor(zone.reading(day ? now : from) / DAY) * DAY;
  const times = midnightsOf(day, today).map((midnight) => zone.timeOf(midnight + ofDay));
  const nearest = times.toSorted((a, b) => Math.abs(a - from) - Math.abs(b - from))[0] ?? NaN;
  return ahead ? (times.find((time) => time + MINUTE > from) ?? nearest) : nearest;
}

/** @param {RegExpExecArray} clock */
function secondsOfDay([, hours, minutes = "0", seconds = "0", after, alone]) {
  const [half, h, m, s] = [after ?? alone, Number(hours), Number(minutes), Number(seconds)];
  const ofDay = (half ? (h % 12) + (half === "pm" ? 12 : 0) : h) * HOUR + m * MINUTE + s;
  return m > 59 || s > 59 || ofDay > DAY || (half && (h < 1 || h > 12)) ? NaN : ofDay;
}

/**
 * The days that a text can mean, in order, as readings. A date such as 03/04 is refused: it has two meanings.
 * @param {string} text
 * @param {number} today
 * @returns {number[]}
 */
function midnightsOf(text, today) {
  const relative = ["yesterday", "today", "tomorrow"].indexOf(text);
  if (relative >= 0) return [today + (relative - 1) * DAY];
  if (text === "") return [today - DAY, today, today + DAY];
  const date = new Date(today * 1000);
  const weekday = /^[a-z]{3,9}$/.test(text) ? indexByName(WEEKDAYS, text) : -1;
  if (weekday >= 0) return [-7, 0, 7].map((days) => today + (((weekday - date.getUTCDay() + 7) % 7) + days) * DAY);
  const numeric = /^(\d{4})-(\d\d?)-(\d\d?)$/.exec(text);
  if (numeric) return dateOf(Number(numeric[1]), Number(numeric[2]) - 1, Number(numeric[3]));
  const named = /^(?:[a-z]{3,9},? )?(\d\d?)\.? ?([a-z]{3,9})(?: (\d{4}))?$/.exec(
    text.replace(/^([a-z]+) (\d\d?)(?:,|$|(?= \d{4}))/, "$2 $1"),
  );
  if (!named) return [];
  const years = named[3] ? [Number(named[3])] : [-1, 0, 1].map((step) => date.getUTCFullYear() + step);
  return years.flatMap((year) => dateOf(year, indexByName(MONTHS, named[2]), Number(named[1])));
}

/** @param {string[]} names @param {string} word */
const indexByName = (names, word) => names.findIndex((name) => word.startsWith(name.toLowerCase()));

/** @param {number} year @param {number} month @param {number} day @returns {number[]} none, if there is no such date */
function dateOf(year, month, day) {
  const date = new Date(Date.UTC(year, month, day));
  return date.getUTCMonth() === month && date.getUTCDate() === day ? [date.getTime() / 1000] : [];
}

/**
 * The id that a name stands for, whatever its letter case.
 * @param {string} name
 * @param {string[]} ids
 * @param {string} noun
 */
export function readID(name, ids, noun) {
  const id = ids.includes(name) ? name : ids.find((id) => id.toLowerCase() === name.toLowerCase());
  if (id !== undefined) return id;
  const [near] = [...bestMatches(ids, name, 1), ...bestMatches(ids, name.slice(0, 3), 1)];
  throw new Unreadable(`No ${noun} is named “${name}”.${near ? ` Did you mean ${near.name}?` : ""}`);
}

/**
 * Reads needs as a job table has them: "saw|laser + crew*2".
 * @param {string} text
 * @param {string[]} ids of the resources
 * @returns {Wire.Need[]}
 */
export function readNeeds(text, ids) {
  if (ids.includes(text)) return [text];
  return text.split(/[+,]/).map((need) => {
    const [, names, amount] = /^(.*?)(?:\*\s*(\d+))?$/s.exec(need.trim()) ?? [];
    const any = names.split("|").map((name) => readID(name.trim(), ids, "resource"));
    return { any, amount: amount ? Number(amount) : undefined };
  });
}

/** @param {Wire.Need} need */
export const choicesOf = (need) => (typeof need === "string" ? [need] : (need.any ?? [need.resource ?? ""]));

/** @param {Wire.Need[]} needs */
export function editableNeeds(needs) {
  const amountOf = (/** @type {Wire.Need} */ need) =>
    typeof need !== "string" && (need.amount ?? 1) > 1 ? `*${need.amount}` : "";
  return needs.map((need) => choicesOf(need).join("|") + amountOf(need)).join(" + ");
}
