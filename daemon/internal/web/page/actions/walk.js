// Goes from job to job by keyboard.

/** @import { Bar } from "../model/track.js" */
import { layout, rangeOf } from "../draw/rows.js";
import { firstFrom } from "../model/span.js";
import { doing, known, view } from "../state.js";
import { chooseJob } from "./choose.js";

export const tracksShown = () => [...new Set(layout.rows.flatMap((row) => (row.group ? [] : row.tracks)))];

export function chosenBar() {
  const bars = (view.job && known.board?.job(view.job).bars) || [];
  return bars.find((bar) => bar.track.id === doing.resource) ?? bars.at(0);
}

/** @param {Bar | undefined} bar */
function goToBar(bar) {
  if (!bar) return;
  doing.resource = bar.track.id;
  chooseJob(bar.job.id);
}

/** @param {Bar[]} bars @param {number} time */
function nearest(bars, time) {
  const at = firstFrom(bars, time);
  const distance = (/** @type {Bar} */ bar) => Math.abs((bar.start + bar.end) / 2 - time);
  return bars.slice(Math.max(0, at - 1), at + 1).sort((a, b) => distance(a) - distance(b))[0];
}

/** To the next job on the same resource. @param {1 | -1} step */
export function walkAlong(step) {
  const bar = chosenBar();
  if (bar) goToBar(bar.track.bars[bar.track.bars.indexOf(bar) + step]);
  else walkAcross(1);
}

/** To the nearest job on the next resource. @param {1 | -1} step */
export function walkAcross(step) {
  const bar = chosenBar();
  const tracks = tracksShown().filter((track) => track.bars.length > 0);
  const track = tracks[bar ? tracks.indexOf(bar.track) + step : 0];
  const { start, end } = bar ?? rangeOf(layout.rows[0]);
  if (track) goToBar(nearest(track.bars, (start + end) / 2));
}
