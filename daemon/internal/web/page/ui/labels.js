// The names beside the rows. They move in the same frame as the canvas, so the two scroll as one.

/** @import { Board } from "../model/board.js" */
/** @import { Track } from "../model/track.js" */
/** @import { Row } from "../draw/rows.js" */
import { chooseLayout } from "../actions/choose.js";
import { AXIS_HEIGHT, rowsInSight, topOf } from "../draw/rows.js";
import { proposeStock } from "../forms/resource.js";
import { refresh } from "../frame.js";
import { nameOfDay } from "../model/days.js";
import { formatNumber } from "../model/numbers.js";
import { touching } from "../model/span.js";
import { stockLevels } from "../model/stock.js";
import { NO_RESOURCE } from "../model/track.js";
import { calendar, known, shownTime, view } from "../state.js";
import { arrange, button, byID, clipped, el, icon, setText } from "./dom.js";

const column = byID("labels");
const filter = byID("filter", HTMLInputElement);
/** @type {Map<string, {element: HTMLElement, toggle?: HTMLElement, flag: HTMLElement, use: HTMLElement}>} */
let labels = new Map();

export function startLabels() {
  filter.oninput = () => {
    view.filter = filter.value;
    refresh();
  };
}

/** @param {Board} board @param {number} height */
export function showLabels(board, height) {
  if (filter.value !== view.filter) filter.value = view.filter;
  const late = new Set([...board.late].flatMap(({ bars }) => bars.map((bar) => bar.track)));
  const now = shownTime(board);
  const before = labels;
  labels = new Map();
  for (const row of rowsInSight(height).sort((a, b) => a.top - b.top)) {
    const [first] = row.tracks;
    const key = `${row.key} ${row.tracks.length} ${first.capacity} ${row.nested} ${Boolean(first.stock)} ${row.day && calendar().zone?.name}`;
    const label = before.get(key) ?? build(board, row);
    Object.assign(label.element.style, { top: `${topOf(row) - AXIS_HEIGHT}px`, height: `${row.height}px` });
    label.element.classList.toggle("pinned", row.pinned);
    if (label.toggle && row.group) label.toggle.ariaExpanded = String(!view.folded.has(row.group));
    else if (label.toggle) label.toggle.ariaPressed = String(view.pinned.has(first.id));
    const down = row.tracks.some(({ outages }) => outages.some((o) => o.start <= now && now < o.end && board.shows(o)));
    const today = row.day && row.day.start <= now && now < row.day.end ? "now" : "";
    const worst = row.day ? today : down ? "down" : row.tracks.some((track) => late.has(track)) ? "late" : "";
    const summed = label.toggle?.ariaExpanded !== "true";
    setText(label.flag, summed ? worst : "");
    label.flag.dataset.state = worst;
    setText(label.use, summed ? useInWords(board, row, now) : "");
    labels.set(key, label);
  }
  arrange(
    column,
    Array.from(labels.values(), ({ element }) => element),
  );
}

/** @param {Set<string>} set @param {string} member */
function flip(set, member) {
  if (!set.delete(member)) set.add(member);
  refresh();
}

/** How much of a resource is held in a range, and how much there is. @param {Board} board @param {Track} track @param {Span} range */
export function useOf(board, track, { start, end }) {
  const { extent } = board;
  return track.use({ start: Math.max(start, extent.start), end: Math.min(end, extent.end) }, board.nightly);
}

/** The share of its open time in sight for which a row is held, or the level of its stock now. @param {Board} board @param {Row} row @param {number} now */
function useInWords(board, { tracks, day, group }, now) {
  const steps = !group && tracks[0].stock && stockLevels(board).get(tracks[0])?.steps;
  if (steps) {
    const level = touching(steps, { start: now, end: now + 1 })[0]?.level ?? 0;
    return [level, tracks[0].stock?.max].flatMap((amount) => (amount === undefined ? [] : formatNumber(amount))).join("/");
  }
  const uses = tracks
    .filter(({ id, stock }) => id !== NO_RESOURCE && !stock)
    .map((track) => useOf(board, track, day ?? view.range));
  const available = uses.reduce((sum, use) => sum + use.available, 0);
  return available > 0 ? `${Math.min(100, Math.round((100 * uses.reduce((sum, use) => sum + use.held, 0)) / available))}%` : "";
}

/** @param {Board} board @param {Row} row */
function build(board, { group, tracks, nested, day }) {
  const [track] = tracks;
  const { id, name, capacity, stock } = track;
  const flag = el("span", "flag");
  const use = Object.assign(el("span", "use"), {
    title: stock ? "The level now, and the most that it holds" : "In use, of the time for which it is open",
  });
  if (group) {
    const toggle = button(
      "fold",
      () => flip(view.folded, group),
      icon("down"),
      clipped("", group),
      el("span", "muted", `(${tracks.length})`),
    );
    return { element: el("div", "label group", toggle, flag, use), toggle, flag, use };
  }
  const open = () => {
    if (stock) return known.board && proposeStock(known.board, track);
    view.day = day?.start ?? NaN;
    return chooseLayout("list", id);
  };
  const text = clipped("", day ? nameOfDay(board, track, calendar(), day) : name);
  const title = id === NO_RESOURCE ? text : button("name", open, text);
  if (day) return { element: el("div", "label", title, flag, use), flag, use };
  const toggle = Object.assign(
    button("icon pin", () => flip(view.pinned, id), icon("pin")),
    { ariaLabel: `Pin ${name}`, title: "Keep at the top" },
  );
  const units = capacity !== 1 && id !== NO_RESOURCE && el("span", "muted units", `×${formatNumber(capacity)}`);
  return { element: el("div", nested ? "label nested" : "label", title, units, flag, use, toggle), toggle, flag, use };
}
