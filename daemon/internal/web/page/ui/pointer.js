// The mouse, the wheel and touch: to pan, zoom, pick and sweep.

import { chooseJob } from "../actions/choose.js";
import { loadOf, proposeOutage } from "../actions/propose.js";
import { goTo, pan, rangeLength, zoom } from "../actions/range.js";
import { barAt } from "../draw/geometry.js";
import { layout, rowAt } from "../draw/rows.js";
import { redraw } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { NO_RESOURCE } from "../model/track.js";
import { calendar, doing, known, view } from "../state.js";
import { overview, scroller, timeline } from "./chart.js";
import { byID, el, fill } from "./dom.js";
import { readable } from "./words.js";

/** How far a press may wander and still be a click. */
const SLOP = 4;

const canvas = timeline.pen.canvas;
const tip = byID("tip");
/** @type {{x: number, y: number, start: number, scroll: number, sweeping: boolean, dragged: boolean} | null} */
let press = null;

export function startPointer() {
  canvas.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    const sweeping = event.shiftKey || doing.armed;
    press = { x: event.offsetX, y: event.offsetY, start: view.range.start, scroll: scroller.scrollTop, sweeping, dragged: false };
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
  press = doing.sweep = null;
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
  tip.hidden = true;
  goTo(press.start - dx / timeline.scale, rangeLength());
  scroller.scrollTop = press.scroll - dy;
}

/** @param {{x: number, y: number}} from @param {PointerEvent} event */
function sweep(from, event) {
  const step = calendar().step(3 / timeline.scale);
  const [start, end] = [from.x, event.offsetX].sort((a, b) => a - b).map((x) => Math.round(timeline.time(x) / step) * step);
  const ends = [from.y, event.offsetY].flatMap((y) => rowAt(y) ?? []).map((row) => layout.rows.indexOf(row));
  const rows = layout.rows.slice(Math.min(...ends), Math.max(...ends) + 1);
  const tracks = rows.flatMap((row) => (row.group && !view.folded.has(row.group) ? [] : row.tracks));
  const resources = tracks.map(({ id }) => id).filter((id) => id !== NO_RESOURCE);
  doing.sweep = resources.length > 0 && start < end ? { start, end, resources } : null;
  showTip(event, doing.sweep && known.board ? [calendar().span(doing.sweep), loadOf(known.board, doing.sweep)] : []);
  redraw();
}

/** @param {PointerEvent} event */
function release(event) {
  if (doing.sweep) {
    doing.armed = false;
    proposeOutage(doing.sweep);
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
  const under = (/** @type {Span} */ span) => timeline.x(span.start) - 2 <= x && x <= timeline.x(span.end) + 2;
  const bar = barAt(timeline, row, x, y);
  const left = board.focus?.on(track.id).find(({ from }) => from?.resources.includes(track.id) && under(from));
  return { bar, left, job: bar?.job.id ?? left?.job ?? "", outage: track.outages.find((o) => under(o) && board.shows(o)) };
}

/** @param {PointerEvent} event */
function hover(event) {
  const { bar, left, job, outage } = pick(event);
  if (job !== doing.hovered) redraw();
  doing.hovered = job;
  canvas.dataset.cursor = doing.armed || event.shiftKey ? "sweep" : job ? "pick" : "pan";
  const reason = readable(known.board?.focus?.changes.find((change) => change.job === job)?.reason ?? "");
  if (bar)
    showTip(event, [
      job,
      calendar().span(bar.work),
      bar.job.described ? `priority ${formatNumber(bar.job.priority)}` : "",
      reason,
    ]);
  else if (left?.from) showTip(event, [job, `was at ${calendar().span(left.from)}`, reason]);
  else showTip(event, outage ? [`Outage ${outage.id}`, calendar().span(outage)] : []);
}

/** @param {PointerEvent} event @param {string[]} lines */
function showTip({ clientX, clientY }, lines) {
  tip.hidden = lines.length === 0;
  fill(tip, ...lines.map((line, i) => line !== "" && el("div", i === 0 ? "strong" : "muted", line)));
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${clientY + 18}px`;
}
