// The names beside the rows. They move in the same frame as the canvas, so the two scroll as one.

/** @import { Board } from "../model/board.js" */
/** @import { Row } from "../draw/rows.js" */
import { AXIS_HEIGHT, rowsInSight, topOf } from "../draw/rows.js";
import { refresh } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { NO_RESOURCE } from "../model/track.js";
import { shownTime, view } from "../state.js";
import { arrange, button, byID, clipped, el, icon, setText } from "./dom.js";

const column = byID("labels");
const filter = byID("filter", HTMLInputElement);
/** @type {Map<string, {element: HTMLElement, toggle: HTMLElement, flag: HTMLElement}>} */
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
    const key = `${row.key} ${row.tracks.length} ${row.tracks[0].capacity} ${row.nested}`;
    const label = before.get(key) ?? build(row);
    Object.assign(label.element.style, { top: `${topOf(row) - AXIS_HEIGHT}px`, height: `${row.height}px` });
    label.element.classList.toggle("pinned", row.pinned);
    if (row.group) label.toggle.ariaExpanded = String(!view.folded.has(row.group));
    else label.toggle.ariaPressed = String(view.pinned.has(row.tracks[0].id));
    const down = row.tracks.some(({ outages }) => outages.some((o) => o.start <= now && now < o.end && board.shows(o)));
    const worst = down ? "down" : row.tracks.some((track) => late.has(track)) ? "late" : "";
    setText(label.flag, label.toggle.ariaExpanded === "true" ? "" : worst);
    label.flag.dataset.state = worst;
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

/** @param {Row} row */
function build({ group, tracks, nested }) {
  const flag = el("span", "flag");
  if (group) {
    const toggle = button(
      "fold",
      () => flip(view.folded, group),
      icon("down"),
      clipped("", group),
      el("span", "muted", `(${tracks.length})`),
    );
    return { element: el("div", "label group", toggle, flag), toggle, flag };
  }
  const [{ id, name, capacity }] = tracks;
  const toggle = Object.assign(
    button("icon pin", () => flip(view.pinned, id), icon("pin")),
    { ariaLabel: `Pin ${name}`, title: "Keep at the top" },
  );
  const units = capacity !== 1 && id !== NO_RESOURCE && el("span", "muted", `×${formatNumber(capacity)}`);
  return { element: el("div", nested ? "label nested" : "label", clipped("name", name), units, flag, toggle), toggle, flag };
}
