// The mouse, the wheel and touch: to pan, zoom and pick, and to begin a sweep or the drag of a job.

/** @import { Bar } from "../model/track.js" */
import { chooseJob } from "../actions/choose.js";
import { goTo, pan, rangeLength, zoom } from "../actions/range.js";
import { layout } from "../draw/rows.js";
import { proposeOutage } from "../forms/resource.js";
import { redraw } from "../frame.js";
import { doing, view } from "../state.js";
import { overview, scroller, timeline } from "./chart.js";
import { carry, drop, grip, sweep } from "./drag.js";
import { describe, hideTip, pick } from "./tip.js";

/** How far a press may wander and still be a click. */
const SLOP = 4;

const canvas = timeline.pen.canvas;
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
  hideTip();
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
  hideTip();
}

/** @param {PointerEvent} event */
function drag(event) {
  if (!press) return;
  const [dx, dy] = [event.offsetX - press.x, event.offsetY - press.y];
  press.dragged ||= Math.hypot(dx, dy) > SLOP;
  if (!press.dragged) return;
  if (press.sweeping) return sweep(press, event);
  if (press.bar) return carry(press, press.bar, event);
  hideTip();
  goTo(press.start - dx / timeline.scale, rangeLength());
  scroller.scrollTop = press.scroll - dy;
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

/** @param {PointerEvent} event */
function hover(event) {
  const { job } = pick(event);
  if (job !== doing.hovered) redraw();
  doing.hovered = job;
  canvas.dataset.cursor = event.shiftKey ? "sweep" : grip(event) ? "move" : job ? "pick" : "pan";
  describe(event);
}
