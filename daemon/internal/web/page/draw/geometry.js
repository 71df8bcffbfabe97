// Where a job is within a row. Drawing and pointing both ask here, so that they agree.

/** @import { Bar } from "../model/track.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { MAX_LANES } from "../model/track.js";
import { isHeading, topOf } from "./rows.js";

const MAX_BAR_HEIGHT = 40;

/**
 * How a row is drawn at this zoom: as bars, as the units in use at each moment, as mean load, or as the level of a stock.
 * @param {Stage} stage @param {Row} row @returns {"bars" | "profile" | "load" | "stock"}
 */
export function styleOf(stage, row) {
  const [track] = row.tracks;
  if (!row.group && track.stock && track.bars.length === 0) return "stock";
  if (row.group || (track.bars.length > 200 && track.meanLength * stage.scale < 3)) return "load";
  return track.capacity > MAX_LANES ? "profile" : "bars";
}

/** The part of a row that bars fill. @param {Row} row */
export function innerBand(row) {
  const single = !row.group && row.tracks[0].capacity <= 1 && !row.tracks[0].stock;
  const height = Math.min(single ? MAX_BAR_HEIGHT : Infinity, row.height - 2 * Math.round(Math.min(7, row.height / 7)));
  return { y: topOf(row) + Math.floor((row.height - height) / 2), height };
}

/**
 * The bands that a bar is drawn in: one, unless its lanes are apart.
 * @param {Stage} stage
 * @param {Row} row
 * @param {Bar} bar
 */
export function bandsOf(stage, row, bar) {
  const inner = innerBand(row);
  const { capacity } = bar.track;
  if (capacity <= 1 || row.group) return [inner];
  const bottom = inner.y + inner.height;
  if (styleOf(stage, row) !== "bars") {
    const height = Math.round(Math.max(6, inner.height * Math.min(1, bar.amount / capacity)));
    return [{ y: bottom - height, height }];
  }
  bar.track.pack();
  const edge = (/** @type {number} */ lane) => Math.round(bottom - (lane * inner.height) / capacity);
  const bands = [];
  for (let lane = 0; lane < capacity; lane++) {
    const first = lane;
    while (bar.lanes & (1 << lane)) lane++;
    if (lane > first) bands.push({ y: edge(lane), height: edge(first) - edge(lane) - 1 });
  }
  return bands;
}

/**
 * The bar at a point, or within a few pixels of it.
 * @param {Stage} stage
 * @param {Row} row
 * @param {number} x
 * @param {number} y
 */
export function barAt(stage, row, x, y) {
  if (row.group || isHeading(row)) return undefined;
  const time = stage.time(x);
  const near = row.tracks[0].within({ start: stage.time(x - 3), end: stage.time(x + 3) });
  const inLane = (/** @type {Bar} */ bar) =>
    bandsOf(stage, row, bar).some((band) => band.y - 1 <= y && y <= band.y + band.height + 1);
  const distance = (/** @type {Bar} */ bar) => Math.max(0, bar.start - time, time - bar.end);
  return (styleOf(stage, row) === "bars" ? near.filter(inLane) : near).sort((a, b) => distance(a) - distance(b)).at(0);
}
