// What is drawn over the jobs: a revision's changes, and the job that is chosen.

/** @import { Board } from "../model/board.js" */
/** @import { Change, Revision } from "../model/revision.js" */
/** @import { Track } from "../model/track.js" */
/** @import { Row } from "./rows.js" */
/** @import { Stage } from "./stage.js" */
import { resourcesOf, SIGNS } from "../model/revision.js";
import { clamp, overlap } from "../model/span.js";
import { doing, nameOf, view } from "../state.js";
import { drawBar } from "./bars.js";
import { bandsOf, innerBand } from "./geometry.js";
import { inRow } from "./rows.js";
import { grown } from "./stage.js";

/** More would hide what they point at, so then only the chosen job has one. */
const MAX_ARROWS = 40;
const GLOW_MILLIS = 2500;
const GLOWING_REVISIONS = 12;
/** Narrower than this, dashes are only noise, and slow by the thousand. */
const MIN_OUTLINE = 6;

/**
 * The two ends of each change's arrow, as the rows that hold them are drawn.
 * @typedef {Map<Change, {from?: Box, to?: Box}>} Arrows
 */

/**
 * The resource that a change's arrow leaves, and the one that it reaches: those that differ, if any do.
 * @param {Change} change
 */
function arrowEnds({ from, to }) {
  if (!from || !to) return {};
  const [before, after] = [resourcesOf(from), resourcesOf(to)];
  return {
    from: before.find((id) => !after.includes(id)) ?? before[0],
    to: after.find((id) => !before.includes(id)) ?? after[0],
  };
}

/**
 * Lights a revision's new places in a row, and outlines the old.
 * @param {Stage} stage
 * @param {Board} board
 * @param {Revision} revision
 * @param {Row} row
 * @param {Arrows} arrows
 */
export function drawChanges(stage, board, revision, row, arrows) {
  /** @param {Change} change @param {"from" | "to"} end @param {Track} track @param {Box} box */
  const anchor = (change, end, track, box) => {
    const wanted = revision.changes.length <= MAX_ARROWS || change.job === view.job || change.job === doing.hovered;
    if (wanted && arrowEnds(change)[end] === track.id) arrows.set(change, { ...arrows.get(change), [end]: box });
  };
  for (const track of row.tracks) {
    for (const change of revision.on(track.id)) {
      const { from, kind } = change;
      if (!from || kind === "reported") continue;
      const job = board.job(change.job);
      for (const { work, held } of job.holds(from).reverse()) {
        if (!resourcesOf(work).includes(track.id) || !inRow(row, held)) continue;
        const box = oldBox(stage, row, held, job.amount(work, work.resources.indexOf(track.id)) / Math.max(1, track.capacity));
        if (stage.sees(held)) drawOldPlace(stage, change, box, !track.within(held).some((bar) => overlap(bar, held)));
        anchor(change, "from", track, box);
      }
    }
    for (const change of revision.on(track.id)) {
      const bars = board.job(change.job).bars.filter((bar) => bar.track === track && inRow(row, bar));
      const look = { fill: change.kind, ink: /** @type {const} */ ("lit-text"), alpha: 1, sign: SIGNS[change.kind] };
      const boxes = bars.map((bar) => (stage.sees(bar) ? drawBar(stage, row, bar, look) : stage.box(bar, innerBand(row))));
      if (boxes.length > 0) anchor(change, "to", track, boxes[0]);
    }
  }
}

/**
 * An outline is a little taller than a bar, so that it shows around one that has taken its place.
 * @param {Stage} stage
 * @param {Row} row
 * @param {Span} held
 * @param {number} share of the resource
 */
function oldBox(stage, row, held, share) {
  const { y, height } = innerBand(row);
  const rim = clamp(Math.floor((row.height - height) / 2) - 1, 2, 5);
  const box = stage.box(held, { y: y - rim, height: Math.round(Math.max(6, height * Math.min(1, share))) + 2 * rim });
  return { ...box, width: Math.max(4, box.width - 1) };
}

/** @param {Stage} stage @param {Change} change @param {Box} box @param {boolean} vacant */
function drawOldPlace(stage, { job, kind }, box, vacant) {
  if (box.width < MIN_OUTLINE) {
    for (const y of [box.y, box.y + box.height - 2]) stage.fill({ ...box, y, height: 2 }, kind);
    return;
  }
  if (vacant) stage.fill(box, "surface", 0.7, 3);
  stage.outline(box, kind, { dash: [4, 3], weight: 1.25 });
  if (vacant) stage.label(nameOf(job), box, kind);
  if (kind === "moved") return;
  const badge = { x: box.x + box.width - 8, y: box.y - 6, width: 12, height: 12 };
  stage.fill(badge, kind, 1, 2.9);
  stage.write(SIGNS[kind], badge.x + 6 - stage.measure(SIGNS[kind], "strong") / 2, badge.y + 5, "lit-text", "strong");
}

/** @param {Stage} stage @param {Arrows} arrows */
export function drawArrows(stage, arrows) {
  for (const [change, { from, to }] of arrows) {
    if (!from || !to) continue;
    const [x0, x1] = [from, to].map((box) => box.x + box.width / 2);
    const level = from.y < to.y + to.height && to.y < from.y + from.height;
    if (level && Math.abs(x1 - x0) < 12) continue;
    // Within a row an arrow hops over the top; between rows it leaves and arrives upright.
    const down = level || to.y > from.y ? 1 : -1;
    const y0 = level || down < 0 ? from.y : from.y + from.height;
    const y1 = down > 0 ? to.y : to.y + to.height;
    const bend = clamp(level ? Math.abs(x1 - x0) / 8 : Math.abs(y1 - y0) / 2, 14, level ? 24 : 60);
    const curve = new Path2D(
      `M${x0} ${y0}C${x0} ${y0 + (level ? -bend : down * bend)} ${x1} ${y1 - down * (bend + 4)} ${x1} ${y1 - down * 4}`,
    );
    const strong = change.job === view.job || change.job === doing.hovered;
    stage.stroke(curve, "moved", { weight: strong ? 2 : 1.25, alpha: strong ? 1 : 0.8 });
    stage.shape(new Path2D(`M${x1} ${y1}l-3.5 ${-6 * down}h7z`), "moved");
  }
}

/** The revisions that came so lately that their changes still glow. @param {Board} board */
export function glowing(board) {
  const since = performance.now() - GLOW_MILLIS;
  return board.past || board.trial
    ? []
    : board.log.revisions.slice(-GLOWING_REVISIONS).filter(({ arrived, quiet }) => arrived > since && !quiet);
}

/** @param {Stage} stage @param {Board} board @param {Revision} revision @param {Row} row */
export function drawGlow(stage, board, revision, row) {
  const alpha = clamp(2 - (2 * (performance.now() - revision.arrived)) / GLOW_MILLIS, 0, 1);
  for (const track of row.tracks) {
    for (const { job, kind, from, to } of revision.on(track.id)) {
      const bars = board.job(job).bars.filter((bar) => bar.track === track && bar.job.shown === to && stage.sees(bar));
      for (const bar of bars) drawBar(stage, row, bar, { fill: kind, ink: "lit-text", alpha, sign: SIGNS[kind] });
      if (from && stage.sees(from) && resourcesOf(from).includes(track.id)) {
        const box = stage.box(from, innerBand(row));
        if (box.width >= MIN_OUTLINE) stage.outline(box, kind, { dash: [4, 3], alpha });
      }
    }
  }
}

/**
 * Rings the job that is chosen and the one pointed at.
 * @param {Stage} stage
 * @param {Board} board
 * @param {Row} row
 */
export function drawRings(stage, board, row) {
  for (const id of new Set([doing.hovered, view.job])) {
    const job = id ? board.job(id) : null;
    for (const bar of job?.bars.filter((bar) => row.tracks.includes(bar.track) && stage.sees(bar)) ?? []) {
      for (const band of bandsOf(stage, row, bar)) {
        const box = grown(stage.box(bar, band), bar.start === bar.end ? 7 : 1);
        stage.outline(box, "text", id === view.job ? { weight: 2 } : { alpha: 0.6 });
      }
    }
  }
}

/** The job under the pointer, where it would be pinned. @param {Stage} stage @param {Row} row */
export function drawDragged(stage, row) {
  if (!doing.drag || row.group || row.tracks[0] !== doing.drag.track) return;
  const { bar, start } = doing.drag;
  const box = stage.box({ start, end: start + bar.work.end - bar.work.start }, innerBand(row));
  stage.fill(box, "accent", 0.85, 3);
  stage.label(nameOf(bar.job.id), box, "lit-text", "strong");
}
