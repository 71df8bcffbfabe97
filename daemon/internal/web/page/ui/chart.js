// The timeline, its labels and its overview, as one thing that scrolls.

/** @import { Board } from "../model/board.js" */
import { keepNowInSight } from "../actions/range.js";
import { drawOverview } from "../draw/overview.js";
import { layOut, layout } from "../draw/rows.js";
import { Stage } from "../draw/stage.js";
import { drawTimeline } from "../draw/timeline.js";
import { redraw, refresh } from "../frame.js";
import { clamp } from "../model/span.js";
import { coverCalendars } from "../net/details.js";
import { known, stackedDays, view } from "../state.js";
import { listedDay } from "./daylist.js";
import { byID } from "./dom.js";
import { showLabels } from "./labels.js";

const SETTLE_MILLIS = 150;

let measured = view.range;
let settled = 0;

export const scroller = byID("scroller");
export const timeline = new Stage(byID("timeline", HTMLCanvasElement));
export const overview = new Stage(byID("overview", HTMLCanvasElement));

export function startChart() {
  scroller.addEventListener("scroll", redraw, { passive: true });
  new ResizeObserver(refresh).observe(scroller);
}

/** @param {Board} board */
export function arrangeChart(board) {
  const height = scroller.clientHeight;
  layOut(board, height);
  byID("overflow").style.height = `${Math.max(0, layout.bottom - height)}px`;
  const row = layout.rows.find(({ group, tracks, day }) =>
    day ? day.end > layout.wantedTime : !group && tracks[0].id === layout.wanted,
  );
  if (row && !row.pinned)
    scroller.scrollTop = clamp(scroller.scrollTop, row.top + row.height - height, row.top - layout.pinnedBottom);
  Object.assign(layout, { wanted: null, wantedTime: NaN });
  layout.scroll = NaN; // so that the labels are placed again
}

/** @param {Board} board */
export function drawChart(board) {
  keepNowInSight(board);
  coverCalendars(board, view.layout === "list" ? (listedDay(board) ?? view.range) : stackedDays() ? board.extent : view.range);
  if (view.layout === "list") return;
  const scrolled = layout.scroll !== Math.round(scroller.scrollTop);
  layout.scroll = Math.round(scroller.scrollTop);
  drawTimeline(timeline, board);
  if (!stackedDays()) drawOverview(overview, board);
  if (scrolled) showLabels(board, timeline.height);
  if (view.range === measured) return;
  // The labels give each resource's use of the range, which is too much to measure in every frame of a pan.
  measured = view.range;
  clearTimeout(settled);
  settled = setTimeout(() => known.board === board && showLabels(board, timeline.height), SETTLE_MILLIS);
}
