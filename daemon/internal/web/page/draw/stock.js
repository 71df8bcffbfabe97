// A stock, as the line of its level.

/** @import { Board } from "../model/board.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { formatNumber } from "../model/numbers.js";
import { clamp, touching } from "../model/span.js";
import { stockLevels } from "../model/stock.js";
import { innerBand } from "./geometry.js";

/** @param {Stage} stage @param {Board} board @param {Row} row */
export function drawStock(stage, board, row) {
  const [track] = row.tracks;
  const levels = stockLevels(board).get(track);
  if (!levels) return;
  const band = innerBand(row);
  const bottom = band.y + band.height;
  const line = new Path2D();
  for (const { start, end, level } of touching(levels.steps, stage.range)) {
    const y = Math.round(bottom - band.height * clamp(level / levels.top, 0, 1));
    const [left, right] = [Math.round(stage.x(start)), Math.round(stage.x(end))];
    line.lineTo(left, y);
    line.lineTo(right, y);
    if (right > left) stage.fill({ x: left, y, width: right - left, height: bottom - y }, "stock", 0.14);
    if (right - left > 44) {
      stage.write(formatNumber(level), Math.max(0, left) + 5, y - band.y < 14 ? y + 8 : y - 7, "stock", "small");
    }
  }
  if (track.stock?.max !== undefined) {
    stage.stroke(new Path2D(`M0 ${band.y - 0.5}H${stage.width}`), "muted", { dash: [2, 3], alpha: 0.5 });
  }
  stage.stroke(line, "stock", { weight: 2 });
}
