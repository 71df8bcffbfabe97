// The feed of revisions, and the lists of trouble.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Outage } from "../model/track.js" */
/** @import { ListName } from "../state.js" */
/** @import { Entry } from "./list.js" */
import { chooseJob, chooseRevision, fetchOlder, revealOutage, showLatest } from "../actions/choose.js";
import { propose } from "../actions/propose.js";
import { refresh } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { Revision } from "../model/revision.js";
import { conflictingJobs, lateJobs, outagesAhead, unscheduledJobs } from "../model/trouble.js";
import { calendar, known, presentTime, view } from "../state.js";
import { button, byID, clipped, el, setText } from "./dom.js";
import { List } from "./list.js";
import { readable, tally } from "./words.js";

/** @typedef {Revision | Job | Outage} Item */

/** @type {Record<ListName, {items: (board: Board) => Item[], count?: (board: Board) => number, none: string}>} */
const LISTS = {
  revisions: {
    items: ({ log }) => log.revisions.filter(({ quiet, number }) => view.quiet || !quiet || number === view.revision).reverse(),
    none: "No revision has changed anything lately.",
  },
  unscheduled: { items: unscheduledJobs, count: (board) => board.unscheduled.size, none: "Every job has a place." },
  late: { items: lateJobs, count: (board) => board.late.size, none: "No job ends after it is due." },
  conflicts: { items: conflictingJobs, none: "No report overbooks a resource." },
  outages: { items: (board) => outagesAhead(board, presentTime(board)), none: "No resource is down, or due to be." },
};
const NAMES = /** @type {ListName[]} */ (Object.keys(LISTS));

const list = new List(byID("list"), 54, entryOf);
const quietBox = byID("quiet", HTMLInputElement);
let chosenBefore = "";
let outageChosen = "";

export function startSidebar() {
  for (const name of NAMES) byID(`tab-${name}`).onclick = () => chooseList(name);
  byID("older").onclick = fetchOlder;
  quietBox.onchange = () => {
    view.quiet = quietBox.checked;
    refresh();
  };
}

/** @param {ListName} name */
export function chooseList(name) {
  view.list = name;
  list.scroller.scrollTop = 0;
  refresh();
}

/** @param {Board} board */
export function showSidebar(board) {
  for (const name of NAMES) showTab(board, name);
  const items = LISTS[view.list].items(board);
  const feed = view.list === "revisions";
  list.show(items, feed && (view.revision > 0 || list.scroller.scrollTop > 0 || list.scroller.matches(":hover")));
  const chosen = JSON.stringify([view.job, view.revision, outageChosen]);
  if (chosen !== chosenBefore) list.reveal(items.findIndex(isCurrent));
  chosenBefore = chosen;
  setText(byID("list-empty"), items.length > 0 ? "" : LISTS[view.list].none);
  byID("feed-options").hidden = !feed;
  byID("older").hidden = board.log.whole;
  quietBox.checked = view.quiet;
}

/** @param {Board} board @param {ListName} name */
function showTab(board, name) {
  const tab = byID(`tab-${name}`);
  tab.ariaPressed = String(name === view.list);
  const badge = tab.querySelector("b");
  if (!badge) return;
  const count = LISTS[name].count?.(board) ?? LISTS[name].items(board).length;
  setText(badge, formatNumber(count));
  badge.classList.toggle("some", count > 0);
  tab.hidden = name === "conflicts" && count === 0 && name !== view.list;
}

/** Goes to the next item of the open list of trouble, or of the first that has any. @param {1 | -1} step */
export function stepTrouble(step) {
  const { board } = known;
  if (!board) return;
  /** @type {ListName[]} */
  const urgent = ["conflicts", "unscheduled", "late", "outages"];
  if (view.list === "revisions") chooseList(urgent.find((name) => LISTS[name].items(board).length > 0) ?? "unscheduled");
  const items = LISTS[view.list].items(board);
  const at = items.findIndex(isCurrent);
  const next = items.at(at < 0 ? Math.min(0, step) : (at + step) % items.length);
  if (next) choose(next);
}

/** @param {Outage} outage */
const outageKey = ({ track, id, start, end }) => JSON.stringify([track.id, id, start, end]);

/** @param {Item} item */
function isCurrent(item) {
  if (item instanceof Revision) return item.number === view.revision;
  return "track" in item ? outageKey(item) === outageChosen : item.id === view.job;
}

/** @param {Item} item */
function choose(item) {
  if (item instanceof Revision) return isCurrent(item) ? showLatest() : chooseRevision(item.number);
  if (!("track" in item)) return chooseJob(item.id);
  outageChosen = outageKey(item);
  return revealOutage(item);
}

/** @param {Item} item @returns {Entry} */
function entryOf(item) {
  const current = isCurrent(item);
  const context = `${view.schedule} ${view.local}`;
  if (item instanceof Revision)
    return { key: `${context} ${item.number} ${item.tookMicros}`, current, build: () => revisionRow(item) };
  if ("track" in item) return { key: `${context} ${outageKey(item)}`, current, build: () => outageRow(item) };
  const text = troubleOf(item);
  return { key: JSON.stringify([context, item.id, item.priority, text]), current, build: () => jobRow(item, text) };
}

/** @param {Revision} revision */
function revisionRow(revision) {
  const when = calendar().short(revision.now, known.board?.now ?? revision.now);
  return button(
    "row",
    () => choose(revision),
    el("span", "line", el("span", "number", `#${revision.number}`), clipped("strong", revision.headline)),
    el("span", "line", tally(revision), el("span", "aside", when)),
  );
}

/** @param {Job} job */
function troubleOf({ place, due, reason }) {
  if (!place) return readable(reason.replace(/^unscheduled: /, ""));
  if (view.list === "late")
    return `ends ${calendar().duration(place.end - due)} after it is due, on ${place.resources.join(", ")}`;
  return `reported where ${place.resources.join(", ")} has no room`;
}

/** @param {Job} job @param {string} text */
function jobRow(job, text) {
  return button(
    "row",
    () => choose(job),
    el("span", "line", clipped("strong", job.id), job.described && el("span", "aside", `priority ${formatNumber(job.priority)}`)),
    el("span", "line", clipped("muted", text)),
  );
}

/** @param {Outage} outage */
function outageRow(outage) {
  const { track, id, amount } = outage;
  const share = amount < track.capacity ? `${formatNumber(amount)} of ${formatNumber(track.capacity)} units, ` : "";
  const event = { type: "resource.restored", resource: track.id, outage: id };
  const lift = () => propose({ title: `What if the outage ${id} of ${track.id} were lifted?`, events: [{ ...event }] });
  const main = button(
    "main",
    () => choose(outage),
    el("span", "line", clipped("strong", track.id), clipped("muted", id)),
    el("span", "line", clipped("muted", share + calendar().span(outage))),
  );
  return el("div", "row split", main, id !== "" && button("small", lift, "Lift…"));
}
