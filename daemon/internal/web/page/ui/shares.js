// An owner's work against its floor and its quota.

/** @import { Share } from "../model/trouble.js" */
import { HOUR } from "../model/calendar.js";
import { formatNumber } from "../model/numbers.js";
import { calendar } from "../state.js";
import { button, clipped, el } from "./dom.js";

/** Time is granted in hours, not in days. @param {number} length */
const inHours = (length) =>
  calendar().zone && length >= 10 * HOUR ? `${formatNumber(Math.round(length / 360) / 10)}h` : calendar().duration(length);

/** @param {string} className @param {number} share of the gauge */
function part(className, share) {
  const element = el("i", className);
  element.style.width = `${100 * share}%`;
  return element;
}

/** @param {Share} share @param {() => unknown} choose */
export function shareRow({ owner, floor, quota, work, jobs, placed }, choose) {
  const bounded = floor > 0 || quota < Infinity;
  const full = Math.max(1, work, quota < Infinity ? quota : 1.25 * floor);
  const bounds = [floor > 0 && `floor ${inHours(floor)}`, quota < Infinity && `quota ${inHours(quota)}`]
    .filter(Boolean)
    .join(", ");
  return button(
    "row",
    choose,
    el(
      "span",
      "line",
      clipped("strong", owner),
      work < floor && el("span", "worse small", `${inHours(floor - work)} short`),
      el("span", "aside", `${inHours(work)} · ${bounds || `${placed} of ${jobs} jobs`}`),
    ),
    el(
      "span",
      "gauge",
      part(work < floor ? "work short" : "work", bounded ? work / full : placed / jobs),
      floor > 0 && part("floor", floor / full),
    ),
  );
}
