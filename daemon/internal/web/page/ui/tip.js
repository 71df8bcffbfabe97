// What is under the pointer, and the tip that says so.

import { barAt } from "../draw/geometry.js";
import { rangeOf, rowAt } from "../draw/rows.js";
import { formatNumber } from "../model/numbers.js";
import { touching } from "../model/span.js";
import { stockLevels } from "../model/stock.js";
import { calendar, known, nameOf } from "../state.js";
import { timeline } from "./chart.js";
import { byID, el, fill } from "./dom.js";
import { readable } from "./words.js";

const tip = byID("tip");

/** What is at a point: a bar, else the outline of an old place, else an outage. @param {PointerEvent} event */
export function pick({ offsetX: x, offsetY: y }) {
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
export function describe(event) {
  const { row, bar, left, job, outage } = pick(event);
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
  else showTip(event, outage ? [outage.id.startsWith("page-") ? "Outage" : `Outage ${outage.id}`, calendar().span(outage)] : []);
}

/** @param {PointerEvent} event @param {string[]} lines */
export function showTip({ clientX, clientY }, lines) {
  tip.hidden = lines.length === 0;
  fill(tip, ...lines.map((line, i) => line !== "" && el("div", i === 0 ? "strong" : "muted", line)));
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${clientY + 18}px`;
}

export function hideTip() {
  tip.hidden = true;
}
