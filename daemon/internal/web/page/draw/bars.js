// Jobs, close in.

/** @import { Board } from "../model/board.js" */
/** @import { Bar } from "../model/track.js" */
/** @import { Colour } from "./palette.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { captionOf, shownTime } from "../state.js";
import { colourOf, litJobs } from "./colours.js";
import { bandsOf } from "./geometry.js";

/** How strong the jobs are that are not lit. */
const DIMMED = 0.38;

/** @typedef {{fill: Colour, ink: Colour, alpha: number, sign?: string}} Look */

/** @param {Board} board */
export const strength = (board) => (board.focus || litJobs(board).length > 0 ? DIMMED : 1);

/** @param {Stage} stage @param {Board} board @param {Row} row */
export function drawBars(stage, board, row) {
  const alpha = strength(board);
  for (const bar of row.tracks[0].within(stage.range)) drawBar(stage, row, bar, lookOf(board, bar, alpha));
}

/** @param {Board} board @param {Bar} bar @param {number} alpha @returns {Look} */
export function lookOf(board, { job, start, end, work }, alpha) {
  const now = shownTime(board);
  const state = job.shown?.state;
  const lastPiece = work.end === job.shown?.end;
  const over = state === "finished" || (end <= now && start < now && !(state && lastPiece));
  const sign = state && (state === "finished" ? "✓" : "▸");
  return over
    ? { fill: "job-past", ink: "job-past-text", alpha, sign }
    : { fill: colourOf(board, job), ink: "job-text", alpha, sign };
}

/**
 * @param {Stage} stage
 * @param {Row} row
 * @param {Bar} bar
 * @param {Look} look
 * @returns {Box} the first box of its work
 */
export function drawBar(stage, row, bar, look) {
  const boxes = bandsOf(stage, row, bar).map((band) => {
    const box = stage.box(bar.work, band);
    if (bar.start === bar.end) return drawMilestone(stage, box, look);
    if (bar.start < bar.work.start || bar.end > bar.work.end) {
      const rim = Math.round(band.height / 4);
      stage.fill(parted(stage.box(bar, { y: band.y + rim, height: band.height - 2 * rim })), look.fill, look.alpha * 0.65);
      stage.fill(box, "surface", 1, 3);
    }
    stage.fill(parted(box), look.fill, look.alpha, 3);
    if (bar.work !== bar.job.shown) drawBreaks(stage, bar, box, look);
    return box;
  });
  if (bar.start < bar.end) drawCaption(stage, boxes[0], bar, look);
  return boxes[0];
}

/**
 * Notches the ends at which a piece's work breaks off and resumes. A dotted line runs through a pause, as the job keeps its resources.
 * @param {Stage} stage
 * @param {Bar} bar
 * @param {Box} box
 * @param {Look} look
 */
function drawBreaks(stage, { job, work }, { x, y, width, height }, { ink, alpha }) {
  const pieces = job.shown?.pieces ?? [];
  const at = pieces.indexOf(work);
  const [right, middle, depth] = [x + width - 1, y + height / 2, Math.min(4, width / 4)];
  if (at > 0) stage.shape(new Path2D(`M${x} ${middle - 5}l${depth} 5l${-depth} 5z`), "surface");
  if (at + 1 >= pieces.length) return;
  stage.shape(new Path2D(`M${right} ${middle - 5}l${-depth} 5l${depth} 5z`), "surface");
  if (!job.outline.pause) return;
  const pause = new Path2D(`M${right - depth} ${Math.round(middle) + 0.5}H${stage.x(pieces[at + 1].start) + depth}`);
  stage.stroke(pause, ink, { dash: [2, 3], alpha: alpha * 0.7 });
}

/** Leaves a pixel between neighbours. @param {Box} box */
const parted = (box) => (box.width > 3 ? { ...box, width: box.width - 1 } : box);

/** @param {Stage} stage @param {Box} box @param {Look} look @returns {Box} */
function drawMilestone(stage, { x, y, height }, { fill, alpha }) {
  const diamond = new Path2D(`M${x} ${y + height / 2 - 6}l6 6l-6 6l-6 -6z`);
  stage.shape(diamond, fill, alpha);
  stage.stroke(diamond, "job-text", { alpha });
  return { x: x - 6, y: y + height / 2 - 6, width: 12, height: 12 };
}

/** @param {Stage} stage @param {Box} box @param {Bar} bar @param {Look} look */
function drawCaption(stage, box, { job, work }, { ink, alpha, sign }) {
  const late = work.end > job.due;
  const right = box.x + box.width - 1;
  if (late) stage.shape(new Path2D(`M${right} ${box.y}v9l-9 -9z`), "dropped", alpha);
  if (box.width < 20) return;
  const pin = job.pinned ? 9 : 0;
  if (pin) drawPin(stage, Math.max(0, box.x) + 8, box.y + box.height / 2, ink, alpha);
  const room = { ...box, x: Math.max(0, box.x) + pin, width: box.width + Math.min(0, box.x) - pin };
  const font = box.height < 16 ? "small" : ink === "lit-text" ? "strong" : "normal";
  const pieces = job.shown?.pieces;
  const numbered = pieces && `${captionOf(job)} ${pieces.indexOf(work) + 1}/${pieces.length}`;
  const caption = numbered && stage.measure(numbered, font) + 6 <= room.width ? numbered : captionOf(job);
  const signed = `${sign} ${caption}`;
  const text = sign && stage.measure(signed, font) + 6 <= room.width ? signed : caption;
  stage.label(text, room, ink, font, Math.min(1, alpha * 1.4));
}

/** @param {Stage} stage @param {number} x @param {number} y @param {Colour} ink @param {number} alpha */
function drawPin(stage, x, y, ink, alpha) {
  stage.shape(new Path2D(`M${x - 2.5} ${y - 5}h5l-.6 4l1.8 2.4h-3.1v4h-1.2v-4h-3.1l1.8 -2.4z`), ink, alpha);
}
