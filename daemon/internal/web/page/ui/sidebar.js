// The feed of revisions, and the lists of trouble.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Outage } from "../model/track.js" */
/** @import { Share } from "../model/trouble.js" */
/** @import { ListName } from "../state.js" */
/** @import { Entry } from "./list.js" */
import { chooseJob, chooseRevision, fetchOlder, revealOutage, showLatest, toggleLit } from "../actions/choose.js";
import { harmsIn } from "../actions/propose.js";
import { proposeRestore } from "../forms/resource.js";
import { refresh } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { Revision } from "../model/revision.js";
import { conflictingJobs, delayedJobs, delayOf, outagesAhead, sharesOf, unscheduledJobs } from "../model/trouble.js";
import { calendar, captionOf, known, presentTime, view } from "../state.js";
import { button, byID, clipped, el, setText } from "./dom.js";
import { List } from "./list.js";
import { shareRow } from "./shares.js";
import { readable, tally, wording } from "./words.js";

/** @typedef {Revision | Job | Outage | Share} Item */

/** @type {Record<ListName, {items: (board: Board) => Item[], count?: (board: Board) => number, none: string}>} */
const LISTS = {
  revisions: {
    items: ({ log }) => log.revisions.filter(({ quiet, number }) => view.quiet || !quiet || number === view.revision).reverse(),
    none: "No revision has changed anything lately.",
  },
  unscheduled: { items: unscheduledJobs, count: (board) => board.unscheduled.size, none: "Every job has a place." },
  late: { items: (board) => delayedJobs(board, presentTime(board)), none: "No job is late, overdue or missed." },
  conflicts: { items: conflictingJobs, none: "No report overbooks a resource." },
  outages: { items: (board) => outagesAhead(board, presentTime(board)), none: "No resource is down, or due to be." },
  owners: {
    items: sharesOf,
    count: (board) => sharesOf(board).filter(({ work, floor }) => work < floor).length,
    none: "No job has an owner.",
  },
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
  badge.hidden = name === "owners" && count === 0;
  const idle = name === "conflicts" ? count === 0 : name === "owners" && sharesOf(board).length === 0;
  tab.hidden = idle && name !== view.list;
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
  if ("floor" in item) return view.colour === "owner" && item.owner === view.lit;
  return "track" in item ? outageKey(item) === outageChosen : item.id === view.job;
}

/** @param {Item} item */
function choose(item) {
  if (item instanceof Revision) return isCurrent(item) ? showLatest() : chooseRevision(item.number);
  if ("floor" in item) return toggleLit("owner", item.owner);
  if (!("track" in item)) return chooseJob(item.id);
  outageChosen = outageKey(item);
  return revealOutage(item);
}

/** @param {Item} item @returns {Entry} */
function entryOf(item) {
  const current = isCurrent(item);
  const context = JSON.stringify(wording());
  if ("floor" in item) return { key: context + JSON.stringify(item), current, build: () => shareRow(item, () => choose(item)) };
  if (item instanceof Revision)
    return { key: `${context} ${item.number} ${item.tookMicros}`, current, build: () => revisionRow(item) };
  if ("track" in item) return { key: `${context} ${outageKey(item)}`, current, build: () => outageRow(item) };
  const text = troubleOf(item);
  return {
    key: JSON.stringify([context, item.id, item.priority, captionOf(item), text]),
    current,
    build: () => jobRow(item, text),
  };
}

/** @param {Revision} revision */
function revisionRow(revision) {
  const when = calendar().short(revision.now, known.board?.now ?? revision.now);
  const [harm] = known.board && revision.cause !== "load" ? harmsIn(known.board, revision) : [];
  return button(
    "row",
    () => choose(revision),
    el("span", "line", el("span", "number", `#${revision.number}`), clipped("strong", readable(revision.headline))),
    el("span", "line", tally(revision), harm?.endsWith(" late") && clipped("worse small", harm), el("span", "aside", when)),
  );
}

/** @param {Job} job */
function troubleOf(job) {
  const { board } = known;
  const { place, due, reason } = job;
  if (!place || !board) return readable(reason.replace(/^unscheduled: /, ""));
  const where = place.resources.join(", ");
  if (view.list !== "late") return `reported where ${where} has no room`;
  const at = (/** @type {number} */ time) => calendar().short(time, board.now);
  const delay = delayOf(board, job, presentTime(board));
  if (delay === "overdue") return `overdue: not reported finished on ${where}; planned to end ${at(place.end)}`;
  if (delay === "missed") return `missed: not reported started; now ${at(place.start)} on ${where}`;
  return `${calendar().duration(place.end - due)} late: ends ${at(place.end)} on ${where}`;
}

/** @param {Job} job @param {string} text */
function jobRow(job, text) {
  return button(
    "row",
    () => choose(job),
    el(
      "span",
      "line",
      clipped("strong", captionOf(job)),
      job.described && el("span", "aside", `priority ${formatNumber(job.priority)}`),
    ),
    el("span", "line", clipped("muted", text)),
  );
}

/** @param {Outage} outage */
function outageRow(outage) {
  const { track, id, amount } = outage;
  const share = amount < track.capacity ? `${formatNumber(amount)} of ${formatNumber(track.capacity)} units, ` : "";
  const main = button(
    "main",
    () => choose(outage),
    el("span", "line", clipped("strong", track.id), !id.startsWith("page-") && clipped("muted", id)),
    el("span", "line", clipped("muted", share + calendar().span(outage) + (outage.guessed ? ", a guess" : ""))),
  );
  return el(
    "div",
    "row split",
    main,
    button("small", () => proposeRestore(outage), "Restore…"),
  );
}
