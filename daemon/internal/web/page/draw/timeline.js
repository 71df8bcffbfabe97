// Draws the rows and the time that are in sight, and nothing else.

/** @import { Board } from "../model/board.js" */
/** @import { Chained } from "./chain.js" */
/** @import { Arrows } from "./marks.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { redraw } from "../frame.js";
import { drawAxis, drawGrid, drawNow, drawNowInRow, ticksOf } from "./axis.js";
import { drawClosed, drawOpenings, drawOutages, drawSweep } from "./backdrop.js";
import { drawBars } from "./bars.js";
import { drawChain, drawLinks } from "./chain.js";
import { styleOf } from "./geometry.js";
import { drawLateFlags, drawLoad, drawProfile } from "./load.js";
import { drawArrows, drawChanges, drawGlow, drawDragged, drawRings, glowing } from "./marks.js";
import { isHeading, layout, rangeOf, rowsInSight, topOf } from "./rows.js";
import { drawStock } from "./stock.js";

const GLOW_FRAME_MILLIS = 80;
const PAINTERS = { bars: drawBars, profile: drawProfile, load: drawLoad, stock: drawStock };

let glowTimer = 0;

/** @param {Stage} stage @param {Board} board */
export function drawTimeline(stage, board) {
  const rows = rowsInSight(stage.height);
  stage.clear(rangeOf(rows[0]));
  const ticks = ticksOf(stage);
  const recent = glowing(board);
  /** @type {Arrows} */
  const arrows = new Map();
  /** @type {Chained} */
  const chained = new Map();
  for (const row of rows) {
    stage.range = rangeOf(row);
    const top = topOf(row);
    if (row.pinned || isHeading(row)) stage.fill(stage.band(top, row.height), row.pinned ? "surface" : "panel");
    if (!isHeading(row)) drawClosed(stage, board, row);
    drawGrid(stage, ticks, top, row.height);
    stage.fill(stage.band(top + row.height - 1, 1), top + row.height === layout.pinnedBottom ? "line" : "grid");
    if (isHeading(row)) continue;
    drawWork(stage, board, row);
    drawChain(stage, board, row, chained);
    if (board.focus) drawChanges(stage, board, board.focus, row, arrows);
    for (const revision of recent) drawGlow(stage, board, revision, row);
    drawRings(stage, board, row);
    drawDragged(stage, row);
    if (row.day) drawNowInRow(stage, board, row);
  }
  drawLinks(stage, board, chained);
  const stacked = rows[0]?.day !== undefined;
  drawAxis(stage, board, ticks, stacked);
  drawArrows(stage, arrows);
  if (!stacked) drawNow(stage, board, Math.min(stage.height, layout.bottom - layout.scroll));
  clearTimeout(glowTimer);
  if (recent.length > 0) glowTimer = setTimeout(redraw, GLOW_FRAME_MILLIS);
}

/** @param {Stage} stage @param {Board} board @param {Row} row */
function drawWork(stage, board, row) {
  const style = styleOf(stage, row);
  drawOpenings(stage, row);
  if (style === "bars") drawOutages(stage, board, row);
  PAINTERS[style](stage, board, row);
  if (style !== "bars") {
    drawOutages(stage, board, row);
    drawLateFlags(stage, board, row);
  }
  drawSweep(stage, row);
}
