// The mouse, the wheel and touch: to pan, zoom, pick, sweep and drag a job.

/** @import { Drag } from "../state.js" */
/** @import { Bar } from "../model/track.js" */
import { chooseJob } from "../actions/choose.js";
import { loadOf } from "../actions/propose.js";
import { goTo, pan, rangeLength, zoom } from "../actions/range.js";
import { barAt, styleOf } from "../draw/geometry.js";
import { layout, rangeOf, rowAt } from "../draw/rows.js";
import { proposePin, resourcesFor } from "../forms/job.js";
import { proposeOutage } from "../forms/resource.js";
import { redraw } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { touching } from "../model/span.js";
import { stockLevels } from "../model/stock.js";
import { NO_RESOURCE } from "../model/track.js";
import { calendar, doing, known, nameOf, presentTime, view } from "../state.js";
import { overview, scroller, timeline } from "./chart.js";
import { byID, el, fill } from "./dom.js";
import { readable } from "./words.js";

/** How far a press may wander and still be a click. */
const SLOP = 4;
/** Among narrower bars than this a drag pans, unless it takes the chosen one. */
const MIN_GRIP = 10;

const canvas = timeline.pen.canvas;
const tip = byID("tip");
/** @type {{x: number, y: number, start: number, scroll: number, sweeping: boolean, dragged: boolean, bar?: Bar} | null} */
let press = null;

export function startPointer() {
  canvas.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    const sweeping = event.shiftKey;
    press = {
      x: event.offsetX,
      y: event.offsetY,
      start: view.range.start,
      scroll: scroller.scrollTop,
      sweeping,
      dragged: false,
      bar: grip(event),
    };
  };
  canvas.onpointermove = (event) => event.isPrimary && (press ? drag(event) : hover(event));
  canvas.onpointerup = release;
  canvas.onpointercancel = canvas.onpointerleave = letGo;
  canvas.ondblclick = (event) => zoom(1 / 3, event.offsetX / timeline.width);
  canvas.addEventListener("wheel", wheel, { passive: false });

  // What was under a pointer at rest is no longer.
  scroller.addEventListener("scroll", () => press || letGo(), { passive: true });
  addEventListener("keyup", () => press || letGo());

  const strip = overview.pen.canvas;
  strip.onpointerdown = strip.onpointermove = (event) => {
    if (event.buttons !== 1) return;
    strip.setPointerCapture(event.pointerId);
    goTo(overview.time(event.offsetX) - rangeLength() / 2, rangeLength());
  };
}

/** Gives up a drag, and all that follows the pointer. */
export function letGo() {
  press = doing.sweep = doing.drag = null;
  doing.hovered = "";
  tip.hidden = true;
  redraw();
}

/** The wheel scrolls where there are rows to scroll, and else zooms. @param {WheelEvent} event */
function wheel(event) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
  if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) pan((dx || dy) / timeline.width);
  else if (event.ctrlKey || event.metaKey || layout.bottom <= timeline.height) zoom(1.004 ** dy, event.offsetX / timeline.width);
  else return;
  event.preventDefault();
  tip.hidden = true;
}

/** @param {PointerEvent} event */
function drag(event) {
  if (!press) return;
  const [dx, dy] = [event.offsetX - press.x, event.offsetY - press.y];
  press.dragged ||= Math.hypot(dx, dy) > SLOP;
  if (!press.dragged) return;
  if (press.sweeping) return sweep(press, event);
  if (press.bar) return carry(press, press.bar, event);
  tip.hidden = true;
  goTo(press.start - dx / timeline.scale, rangeLength());
  scroller.scrollTop = press.scroll - dy;
}

/** @param {{x: number, y: number}} point */
const timeAt = ({ x, y }) => rangeOf(rowAt(y) ?? layout.rows[0]).start + x / timeline.scale;

/** The nearest round time on the clock. @param {number} time @param {number} pixels that a step is at least */
function snapped(time, pixels) {
  const step = calendar().step(pixels / timeline.scale);
  const offset = calendar().zone?.offset(time) ?? 0;
  return Math.round((time + offset) / step) * step - offset;
}

/** The bar that a press would drag. A finger pans, unless it is on the chosen job. @param {PointerEvent} event */
function grip(event) {
  const { board } = known;
  const { bar, row } = pick(event);
  const place = bar?.job.shown;
  if (!board || !bar || !row || !place || place.state || board.past || bar.job.held(place).start < presentTime(board))
    return undefined;
  const wide =
    event.pointerType !== "touch" && styleOf(timeline, row) === "bars" && (bar.end - bar.start) * timeline.scale >= MIN_GRIP;
  return wide || bar.job.id === view.job ? bar : undefined;
}

/** @param {{x: number, y: number}} from @param {Bar} bar @param {PointerEvent} event */
function carry(from, bar, event) {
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
function drop({ bar: { job, work }, track, start }) {
  if (!known.board) return;
  const shift = start - work.start;
  const dropped = { start: (job.shown?.start ?? work.start) + shift, resource: track.id };
  proposePin(known.board, job, dropped);
}

/** @param {{x: number, y: number}} from @param {PointerEvent} event */
function sweep(from, event) {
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

/** @param {PointerEvent} event */
function release(event) {
  if (doing.sweep) {
    proposeOutage(doing.sweep);
  } else if (doing.drag) {
    drop(doing.drag);
  } else if (press && !press.dragged) {
    const { bar, job } = pick(event);
    doing.resource = bar?.track.id ?? "";
    chooseJob(job, false);
  }
  letGo();
}

/** What is at a point: a bar, else the outline of an old place, else an outage. @param {PointerEvent} event */
function pick({ offsetX: x, offsetY: y }) {
  const { board } = known;
  const row = rowAt(y);
  if (!board || !row || row.group) return { job: "" };
  const [track] = row.tracks;
  timeline.range = rangeOf(row);
  const under = (/** @type {Span} */ span) => timeline.x(span.start) - 2 <= x && x <= timeline.x(span.end) + 2;
  const bar = barAt(timeline, row, x, y);
  const left = board.focus?.on(track.id).find(({ from }) => from?.resources.includes(track.id) && under(from));
  return { row, bar, left, job: bar?.job.id ?? left?.job ?? "", outage: track.outages.find((o) => under(o) && board.shows(o)) };
}

/** @param {PointerEvent} event */
function hover(event) {
  const { row, bar, left, job, outage } = pick(event);
  if (job !== doing.hovered) redraw();
  doing.hovered = job;
  canvas.dataset.cursor = event.shiftKey ? "sweep" : grip(event) ? "move" : job ? "pick" : "pan";
  const reason = readable(known.board?.focus?.changes.find((change) => change.job === job)?.reason ?? "");
  const time = timeline.time(event.offsetX);
  const steps = row?.tracks[0].stock && known.board && stockLevels(known.board).get(row.tracks[0])?.steps;
  const [level] = steps ? touching(steps, { start: time, end: time + 1 }) : [];
  if (bar)
    showTip(event, [
      nameOf(job),
      calendar().span(bar.work),
      (bar.job.shown?.end ?? 0) > bar.job.due ? `${calendar().duration((bar.job.shown?.end ?? 0) - bar.job.due)} late` : "",
      bar.job.described ? `priority ${formatNumber(bar.job.priority)}` : "",
      reason,
    ]);
  else if (left?.from) showTip(event, [nameOf(job), `was at ${calendar().span(left.from)}`, reason]);
  else if (level)
    showTip(event, [`${formatNumber(level.level)} in stock`, level.start > -Infinity ? calendar().span(level) : "at first"]);
  else showTip(event, outage ? [`Outage ${outage.id}`, calendar().span(outage)] : []);
}

/** @param {PointerEvent} event @param {string[]} lines */
function showTip({ clientX, clientY }, lines) {
  tip.hidden = lines.length === 0;
  fill(tip, ...lines.map((line, i) => line !== "" && el("div", i === 0 ? "strong" : "muted", line)));
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${clientY + 18}px`;
}
