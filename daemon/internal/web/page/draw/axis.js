// Time itself: the grid, the scale above it, the now line and the freeze.

/** @import { Board } from "../model/board.js" */
/** @import { Tick } from "../model/calendar.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { calendar, shownTime, view } from "../state.js";
import { AXIS_HEIGHT, topOf } from "./rows.js";

const TICK_SPACING = 64;

/** @typedef {Tick & {x: number}} Mark */

/** @param {Stage} stage @returns {Mark[]} */
export function ticksOf(stage) {
  const ticks = calendar().ticks(stage.range, TICK_SPACING / stage.scale);
  const origin = view.layout === "days" && !calendar().zone ? calendar().dayAt(stage.range.end - 1).start : 0;
  return ticks.map((tick) => ({
    ...tick,
    label: origin ? calendar().full(tick.time - origin) : tick.label,
    x: Math.round(stage.x(tick.time)),
  }));
}

/** @param {Stage} stage @param {Mark[]} ticks @param {number} y @param {number} height */
export function drawGrid(stage, ticks, y, height) {
  for (const { x } of ticks) stage.fill({ x, y, width: 1, height }, "grid");
}

/** @param {Board} board */
const nowText = (board) => (board.past ? `now at #${board.past.number}` : "now");

/** @param {Stage} stage @param {number} time @param {string} text @returns {Box} */
function flagBox(stage, time, text) {
  const width = Math.round(stage.measure(text, "small")) + 12;
  return { x: Math.max(0, Math.round(stage.x(time)) - width / 2), y: 24, width, height: 16 };
}

/** @param {Stage} stage @param {Board} board @param {Mark[]} ticks @param {boolean} stacked whether the rows are days */
export function drawAxis(stage, board, ticks, stacked) {
  const now = shownTime(board);
  const flag = !stacked && stage.sees({ start: now, end: now }) && flagBox(stage, now, nowText(board));
  stage.fill(stage.band(0, AXIS_HEIGHT), "surface");
  stage.fill(stage.band(AXIS_HEIGHT - 1, 1), "line");
  if (stacked) stage.write(`Time of day${board.dated ? `, ${calendar().zone?.name}` : ""}`, 5, 13, "text", "strong");
  const firsts = ticks.filter((tick, i) => !stacked && tick.heading && tick.heading !== ticks[i - 1]?.heading);
  firsts.forEach(({ time, heading = "" }, i) => {
    const x = Math.max(0, Math.round(stage.x(time)));
    const room = (firsts[i + 1] ? stage.x(firsts[i + 1].time) : stage.width) - x - 10;
    const text = [heading, heading.replace(/ \d{4}$/, "")].find((form) => stage.measure(form, "strong") < room);
    if (x > 0) stage.fill({ x, y: 6, width: 1, height: AXIS_HEIGHT - 6 }, "line");
    if (text) stage.write(text, x + 5, 13, "text", "strong");
  });
  for (const { x, label } of ticks) {
    if (x < 0) continue;
    stage.fill({ x, y: 26, width: 1, height: AXIS_HEIGHT - 26 }, "line");
    const right = x + 5 + stage.measure(label, "normal");
    const covered = flag && x + 5 < flag.x + flag.width + 2 && flag.x - 2 < right;
    if (right < stage.width && !covered) stage.write(label, x + 5, 32, "muted");
  }
}

/** @param {Stage} stage @param {Board} board @param {Row} row that is one day */
export function drawNowInRow(stage, board, row) {
  const now = shownTime(board);
  stage.fill({ x: Math.round(stage.x(now)) - 1, y: topOf(row), width: 2, height: row.height - 1 }, "accent");
}

/** @param {Stage} stage @param {Board} board @param {number} bottom */
export function drawNow(stage, board, bottom) {
  const now = shownTime(board);
  const frozen = { start: now, end: now + board.freeze };
  if (board.freeze > 0 && stage.sees(frozen)) {
    const box = stage.box(frozen, { y: AXIS_HEIGHT, height: bottom - AXIS_HEIGHT });
    stage.fill(box, "freeze", 0.1);
    stage.fill({ ...box, y: AXIS_HEIGHT - 3, height: 3 }, "freeze");
    stage.stroke(new Path2D(`M${box.x + box.width - 0.5} ${box.y}V${bottom}`), "freeze", { dash: [2, 3] });
  }
  drawFlag(stage, now, bottom, nowText(board), "accent");
  const due = view.job ? board.job(view.job).due : undefined;
  if (due !== undefined) drawFlag(stage, due, bottom, "due", "dropped");
}

/**
 * @param {Stage} stage
 * @param {number} time
 * @param {number} bottom
 * @param {string} text
 * @param {"accent" | "dropped"} colour
 */
function drawFlag(stage, time, bottom, text, colour) {
  if (!stage.sees({ start: time, end: time })) return;
  const x = Math.round(stage.x(time));
  stage.fill({ x: x - 0.5, y: 36, width: 1.5, height: bottom - 36 }, colour);
  const flag = flagBox(stage, time, text);
  stage.fill(flag, colour, 1, 4);
  stage.write(text, flag.x + 6, 31.5, "lit-text", "small");
}
