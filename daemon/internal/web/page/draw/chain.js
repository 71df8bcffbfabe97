// The jobs that are lit, and the links between them.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { view } from "../state.js";
import { drawBar, lookOf } from "./bars.js";
import { litJobs } from "./colours.js";
import { styleOf } from "./geometry.js";
import { inRow } from "./rows.js";

/** More links would hide the jobs that they join. */
const MAX_LINKED = 60;

/** @typedef {Map<Job, Box>} Chained Where each lit job was drawn, on the first of its resources that is in sight. */

/** @param {Stage} stage @param {Board} board @param {Row} row @param {Chained} chained */
export function drawChain(stage, board, row, chained) {
  const lit = litJobs(board);
  const ringed = styleOf(stage, row) === "bars";
  for (const job of lit) {
    for (const bar of job.bars) {
      if (!row.tracks.includes(bar.track) || !inRow(row, bar) || (!stage.sees(bar) && lit.length > MAX_LINKED)) continue;
      const box = drawBar(stage, row, bar, lookOf(board, bar, 1));
      if (ringed) stage.outline(box, "job-text", { alpha: 0.45 });
      if (!row.day && (!chained.has(job) || bar === job.bars[0])) chained.set(job, box);
    }
  }
}

/** @param {Stage} stage @param {Board} board @param {Chained} chained */
export function drawLinks(stage, board, chained) {
  if (view.lit || chained.size > MAX_LINKED) return;
  for (const [job, to] of chained) {
    for (const id of job.outline.after ?? []) {
      const from = chained.get(board.job(id));
      if (!from) continue;
      const [x0, y0, x1, y1] = [from.x + from.width - 1, from.y + from.height / 2, to.x, to.y + to.height / 2];
      const bend = Math.max(14, Math.min(40, (x1 - x0) / 2));
      stage.stroke(new Path2D(`M${x0} ${y0}C${x0 + bend} ${y0} ${x1 - bend - 4} ${y1} ${x1 - 4} ${y1}`), "text", { alpha: 0.55 });
      stage.shape(new Path2D(`M${x1} ${y1}l-5 -3v6z`), "text", 0.7);
    }
  }
}
