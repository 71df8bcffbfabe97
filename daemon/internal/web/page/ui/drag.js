// Drags that end in a form: a job to pin elsewhere, and a sweep for an outage.

/** @import { Bar } from "../model/track.js" */
/** @import { Drag } from "../state.js" */
import { chooseJob } from "../actions/choose.js";
import { loadOf } from "../actions/propose.js";
import { styleOf } from "../draw/geometry.js";
import { layout, rangeOf, rowAt } from "../draw/rows.js";
import { proposePin, resourcesFor } from "../forms/job.js";
import { redraw } from "../frame.js";
import { NO_RESOURCE } from "../model/track.js";
import { calendar, doing, known, nameOf, presentTime, view } from "../state.js";
import { timeline } from "./chart.js";
import { pick, showTip } from "./tip.js";

/** Among narrower bars than this a drag pans, unless it takes the chosen one. */
const MIN_GRIP = 10;

/** @param {{x: number, y: number}} point */
const timeAt = ({ x, y }) => rangeOf(rowAt(y) ?? layout.rows[0]).start + x / timeline.scale;

/** The nearest round time on the clock. @param {number} time @param {number} pixels that a step is at least */
function snapped(time, pixels) {
  const step = calendar().step(pixels / timeline.scale);
  const offset = calendar().zone?.offset(time) ?? 0;
  return Math.round((time + offset) / step) * step - offset;
}

/** The bar that a press would drag. A finger pans, unless it is on the chosen job. @param {PointerEvent} event */
export function grip(event) {
  const { board } = known;
  const { bar, row } = pick(event);
  const place = bar?.job.shown;
  if (!board || !bar || !row || !place || place.state || board.past || bar.job.held(place).start < presentTime(board))
    return undefined;
  if (doing.proposal && doing.proposal.plan.pinned === undefined) return undefined; // it would discard what has been typed
  const wide =
    event.pointerType !== "touch" && styleOf(timeline, row) === "bars" && (bar.end - bar.start) * timeline.scale >= MIN_GRIP;
  return wide || bar.job.id === view.job ? bar : undefined;
}

/** @param {{x: number, y: number}} from @param {Bar} bar @param {PointerEvent} event */
export function carry(from, bar, event) {
  const row = rowAt(event.offsetY);
  if (!row || row.group || !known.board) return;
  if (view.job !== bar.job.id) chooseJob(bar.job.id, false); // which shows its windows
  const [over] = row.tracks;
  const track = over.stock || over.id === NO_RESOURCE || resourcesFor(bar.job.id)?.includes(over.id) === false ? bar.track : over;
  const start = snapped(bar.work.start + timeAt({ x: event.offsetX, y: event.offsetY }) - timeAt(from), 4);
  doing.drag = { bar, track, start };
  const refusal = track === over ? "" : `It cannot use ${over.name}.`;
  showTip(event, [`Pin ${nameOf(bar.job.id)}`, `${track.name}, ${calendar().exact(start)}`, refusal]);
  redraw();
}

/** @param {Drag} drag */
export function drop({ bar: { job, work }, track, start }) {
  if (!known.board) return;
  const shift = start - work.start;
  const dropped = { start: (job.shown?.start ?? work.start) + shift, resource: track.id };
  proposePin(known.board, job, dropped);
}

/** @param {{x: number, y: number}} from @param {PointerEvent} event */
export function sweep(from, event) {
  const [start, end] = [from, { x: event.offsetX, y: event.offsetY }]
    .map((point) => snapped(timeAt(point), 3))
    .sort((a, b) => a - b);
  const ends = [from.y, event.offsetY].flatMap((y) => rowAt(y) ?? []).map((row) => layout.rows.indexOf(row));
  const rows = layout.rows.slice(Math.min(...ends), Math.max(...ends) + 1);
  const tracks = rows.flatMap((row) => (row.group && !view.folded.has(row.group) ? [] : row.tracks));
  const resources = [...new Set(tracks)].filter(({ id, stock }) => id !== NO_RESOURCE && !stock).map(({ id }) => id);
  doing.sweep = resources.length > 0 && start < end ? { start, end, resources } : null;
  showTip(event, doing.sweep && known.board ? [calendar().span(doing.sweep), loadOf(known.board, doing.sweep)] : []);
  redraw();
}
