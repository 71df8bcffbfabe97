// Jobs too many or too small to draw one by one.

/** @import { Board } from "../model/board.js" */
/** @import { Track } from "../model/track.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { formatNumber } from "../model/numbers.js";
import { calendar } from "../state.js";
import { strength } from "./bars.js";
import { innerBand } from "./geometry.js";

/** Steps that divide a day or a week, so that nights and shifts do not beat against them. */
const LONG_STEPS = [3600, 7200, 14400, 86400, 2 * 86400, 7 * 86400];

/**
 * The mean share in use, in columns. They are fixed in time, so they do not shimmer in a pan.
 * @param {Stage} stage
 * @param {Track[]} tracks
 */
export function measureLoad(stage, tracks) {
  const least = 2.5 / stage.scale;
  const step = (least > LONG_STEPS[0] / 2 && LONG_STEPS.find((long) => long >= least)) || calendar().step(least);
  const origin = Math.floor(stage.range.start / step) * step;
  const shares = new Float64Array(Math.ceil((stage.range.end - origin) / step));
  for (const track of tracks) track.addLoad(shares, origin, step);
  return { origin, step, shares: shares.map((share) => Math.min(1, share / tracks.length)) };
}

/**
 * @param {Stage} stage
 * @param {ReturnType<typeof measureLoad>} load
 * @param {{y: number, height: number}} band
 * @param {number} alpha
 */
export function drawColumns(stage, { origin, step, shares }, { y, height }, alpha) {
  const steps = Array.from(shares, (share, i) => ({ time: origin + i * step, share }));
  drawSteps(stage, [...steps, { time: origin + shares.length * step, share: 0 }], { y, height }, alpha);
}

/**
 * @param {Stage} stage
 * @param {{time: number, share: number}[]} steps
 * @param {{y: number, height: number}} band
 * @param {number} alpha
 */
function drawSteps(stage, steps, { y, height }, alpha) {
  // Upright rectangles are far cheaper to fill than one jagged path.
  for (let i = 0; i + 1 < steps.length; i++) {
    const x = Math.round(stage.x(steps[i].time));
    const width = Math.round(stage.x(steps[i + 1].time)) - x;
    const tall = Math.ceil(steps[i].share * height - 1e-6);
    if (width > 0 && tall > 0) stage.fill({ x, y: y + height - tall, width, height: tall }, "load", alpha);
  }
}

/** @param {Stage} stage @param {Board} board @param {Row} row */
export function drawLoad(stage, board, row) {
  const [band, alpha] = [innerBand(row), strength(board)];
  stage.fill(stage.box(board.horizon, band), "load", 0.2 * alpha); // what full use would fill
  drawColumns(stage, measureLoad(stage, row.tracks), band, alpha);
}

/**
 * The units in use at each moment, under a line at the capacity.
 * @param {Stage} stage
 * @param {Board} board
 * @param {Row} row
 */
export function drawProfile(stage, board, row) {
  const [track] = row.tracks;
  const band = innerBand(row);
  const steps = track.profile(stage.range).map(({ time, units }) => ({ time, share: Math.min(1, units / track.capacity) }));
  drawSteps(stage, steps, band, strength(board));
  stage.stroke(new Path2D(`M0 ${band.y - 0.5}H${stage.width}`), "muted", { dash: [2, 3], alpha: 0.5 });
  stage.write(formatNumber(track.capacity), 4, band.y + 7, "muted", "small");
}

/**
 * Flags the late jobs of a row that does not show them.
 * @param {Stage} stage
 * @param {Board} board
 * @param {Row} row
 */
export function drawLateFlags(stage, board, row) {
  const { y } = innerBand(row);
  /** @type {Set<number>} */
  const columns = new Set();
  for (const { bars } of board.late) {
    const bar = bars.find(({ track }) => row.tracks.includes(track));
    if (bar && stage.sees(bar)) columns.add(Math.round(stage.x(bar.end) / 4) * 4);
  }
  stage.shape(new Path2D([...columns].map((x) => `M${x} ${y}v7l-7 -7z`).join("")), "dropped");
}
