// What lies behind the jobs of a row: closed hours, daylight, outages, and the windows of the chosen job.

/** @import { Board } from "../model/board.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { gaps, spanOf, touching, union } from "../model/span.js";
import { doing, known, view } from "../state.js";
import { hatch } from "./palette.js";
import { topOf } from "./rows.js";

/** @param {Row} row */
const wholeBand = (row) => ({ y: topOf(row), height: row.height - 1 });

/** @param {Stage} stage @param {Board} board @param {Row} row */
export function drawClosed(stage, { horizon, nightly }, row) {
  /** @param {Span[]} spans @param {"closed" | "daylight"} colour */
  const shade = (spans, colour) => {
    const inSight = touching(spans, stage.range);
    if (inSight.length > stage.width / 6) return; // so many would only blur
    for (const span of inSight) stage.fill(stage.box(span, wholeBand(row)), colour);
  };
  if (!row.group) shade(row.tracks[0].closed, "closed");
  if (!row.group && nightly) shade(row.tracks[0].daylight, "daylight");
  shade(gaps([horizon]), "closed");
}

/**
 * An outage of part of a resource hangs from the top, as load rises from the bottom.
 * @param {Stage} stage
 * @param {Board} board
 * @param {Row} row
 */
export function drawOutages(stage, board, row) {
  const { y, height } = wholeBand(row);
  const causes = new Set(board.focus?.events.map((answer) => answer.id));
  for (const track of row.tracks) {
    for (const outage of track.outages) {
      const lifted = board.past !== null && board.liftedLater(outage);
      const span = lifted ? { start: outage.start, end: outage.announced } : outage;
      if (!stage.sees(span) || span.start === span.end || !board.shows(outage)) continue;
      const share = outage.amount / Math.max(1, track.capacity) / row.tracks.length;
      const box = stage.box(span, { y, height: Math.max(4, Math.round(height * share)) });
      const alpha = board.focus && !causes.has(outage.id) ? 0.4 : 1;
      drawOutage(stage, box, alpha);
      if (lifted ? span.end === outage.end : outage.guessed) fadeOut(stage, box, alpha);
    }
  }
}

/** @param {Stage} stage @param {Box} box @param {number} alpha */
function drawOutage(stage, box, alpha) {
  if (box.width < 5) return stage.fill({ ...box, height: Math.min(box.height, 6) }, "outage", alpha);
  stage.fill(box, "outage", 0.07 * alpha);
  stage.fill(box, hatch(stage.pen, "outage"), 0.4 * alpha);
  stage.fill({ ...box, height: 2 }, "outage", 0.85 * alpha);
}

/**
 * The range being swept, or the outage being tried.
 * @param {Stage} stage
 * @param {Row} row
 */
export function drawSweep(stage, row) {
  const sweep = doing.sweep ?? doing.proposal?.plan.sweep;
  if (!sweep || !row.tracks.some(({ id }) => sweep.resources.includes(id))) return;
  const box = stage.box(sweep, wholeBand(row));
  if (doing.sweep || doing.proposal?.plan.events.length === 0) {
    stage.fill(box, "accent", 0.15);
    stage.outline(box, "accent");
  } else {
    drawOutage(stage, box, 1);
  }
}

/** @param {Stage} stage @param {Row} row */
export function drawOpenings(stage, row) {
  const openings = (known.explanation?.job === view.job && known.explanation.answer?.openings) || [];
  const here = openings.filter(({ resources }) => row.tracks.some(({ id }) => resources.includes(id)));
  for (const span of union(here.map(spanOf))) {
    if (!stage.sees(span)) continue;
    const box = stage.box(span, wholeBand(row));
    stage.fill(box, "window", 0.16);
    stage.fill({ ...box, y: box.y + box.height - 2, height: 2 }, "window");
  }
}

/**
 * Continues an outage that was to last longer, or may, by how much the page cannot know.
 * @param {Stage} stage
 * @param {Box} box
 * @param {number} alpha
 */
function fadeOut(stage, box, alpha) {
  const [slices, width] = [10, 8];
  for (let i = 0; i < slices; i++) {
    drawOutage(stage, { ...box, x: box.x + box.width + i * width, width }, alpha * (1 - i / slices));
  }
}
