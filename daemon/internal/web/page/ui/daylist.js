// One resource's day as a list, for a phone or a printer.

/** @import { Board } from "../model/board.js" */
/** @import { Bar, Outage } from "../model/track.js" */
import { chooseJob, note } from "../actions/choose.js";
import { refresh } from "../frame.js";
import { dayAt, isTelescope, nameOfDay } from "../model/days.js";
import { counted, formatNumber } from "../model/numbers.js";
import { common, overlap } from "../model/span.js";
import { delayOf } from "../model/trouble.js";
import { feedAddress, messageOf } from "../net/api.js";
import { calendar, captionOf, known, shownTime, trackInView, view } from "../state.js";
import { button, byID, el, fillIfChanged, setText } from "./dom.js";
import { useOf } from "./labels.js";
import { verbsFor } from "./verbs.js";
import { wording } from "./words.js";

const MAX_ROWS = 1000;
const MAX_LABELS = 3;
const REPORTS = ["Start", "Delay", "Finish"];

const feed = byID("feed", HTMLInputElement);

export function startDayList() {
  byID("day-before").onclick = () => step(-1);
  byID("day-after").onclick = () => step(1);
  byID("today").onclick = () => goToDay(NaN);
  byID("print").onclick = () => print();
  byID("show-feed").onclick = showFeed;
}

/** @param {number} time */
function goToDay(time) {
  view.day = time;
  refresh();
}

/** The day chosen, or else the present one, or else the next that has work. @param {Board} board */
export function listedDay(board) {
  const track = trackInView(board);
  if (!track) return undefined;
  const dayOf = (/** @type {number} */ time) => dayAt(board, track, calendar(), time);
  if (!Number.isNaN(view.day)) return dayOf(view.day);
  const today = dayOf(shownTime(board));
  const next = track.bars.find(({ end }) => end > today.start);
  return next && next.start >= today.end ? dayOf(next.start) : today;
}

/** @param {1 | -1} direction */
function step(direction) {
  const day = known.board && listedDay(known.board);
  if (day) goToDay(direction > 0 ? day.end : day.start - 1);
}

async function showFeed() {
  const track = known.board && trackInView(known.board);
  if (!track) return;
  try {
    feed.value = await feedAddress(track.id);
    feed.dataset.of = `${view.schedule} ${track.id}`;
    byID("feed-line").hidden = false;
    feed.select();
  } catch (error) {
    note(messageOf(error));
  }
}

/** @param {Board} board */
export function showDayList(board) {
  const [track, day] = [trackInView(board), listedDay(board)];
  if (view.layout !== "list" || !track || !day) return;
  const time = calendar();
  const bars = track.within(day).filter((bar) => bar.start < day.end && (bar.end > day.start || bar.start === day.start));
  const outages = track.outages.filter((outage) => overlap(outage, day) && outage.start < outage.end && board.shows(outage));
  const { held, available } = useOf(board, track, day);
  const work = bars.reduce((sum, bar) => sum + common(bar.work, day), 0);
  const name = isTelescope(board, track) ? `night of ${nameOfDay(board, track, time, day)}` : time.date(day.start);
  const state = board.trial ? "a preview, not sent" : `revision ${board.past?.number ?? board.revision}`;
  const facts = [
    counted(new Set(bars.map(({ job }) => job)).size, "job"),
    work > 0 && `${time.duration(work)} of work`,
    held > 0 && available > 0 && `${Math.round((100 * held) / available)}% in use`,
    time.zone && `times in ${time.zone.name}`,
    `${view.schedule}, ${state}`,
  ];
  setText(byID("day-title"), `${track.name} · ${name}`);
  setText(byID("day-facts"), facts.filter(Boolean).join(" · "));
  byID("day-steps").hidden = day.end === Infinity;
  byID("show-feed").hidden = !board.dated;
  byID("feed-line").hidden ||= feed.dataset.of !== `${view.schedule} ${track.id}`;

  const entries = [...bars.map((bar) => jobEntry(board, bar, day)), ...outages.map((outage) => outageEntry(outage, day))];
  const listed = entries.sort((a, b) => a.start - b.start).slice(0, MAX_ROWS);
  fillIfChanged(byID("day-rows"), [listed, entries.length, wording()], () => [
    ...listed.map(rowOf),
    entries.length === 0 && el("li", "muted none", "Nothing is planned."),
    entries.length > MAX_ROWS && el("li", "muted none", `And ${formatNumber(entries.length - MAX_ROWS)} more.`),
  ]);
}

/**
 * @typedef {object} Entry
 * @property {number} start
 * @property {string[]} times
 * @property {string} id of the job, or empty for an outage
 * @property {string} name
 * @property {string} state
 * @property {string[]} details
 * @property {{name: string, act: () => unknown}[]} verbs
 */

/** A time outside the day has its date. @param {Span} span @param {Span} day */
function timesOf({ start, end }, day) {
  const written = (/** @type {number} */ time) => calendar().short(time, day.start <= time && time <= day.end ? time : NaN);
  return [written(start), end < Infinity ? written(end) : "open"];
}

/** @param {Board} board @param {Bar} bar @param {Span} day @returns {Entry} */
function jobEntry(board, bar, day) {
  const { job, work, track, amount } = bar;
  const { owner, family, labels = {} } = job.outline;
  const [time, name, pieces] = [calendar(), captionOf(job), job.shown?.pieces];
  const others = work.resources.filter((id) => id !== track.id);
  const shownLabels = Object.entries(labels).filter(([, value]) => value !== name);
  const delay = delayOf(board, job, shownTime(board));
  const details = [
    time.duration(work.end - work.start),
    pieces && `piece ${pieces.indexOf(work) + 1} of ${pieces.length}`,
    bar.start < work.start && `set up from ${time.short(bar.start, work.start)}`,
    amount > 1 && `${formatNumber(amount)} units`,
    others.length > 0 && `with ${others.join(", ")}`,
    job.due < Infinity && `due ${time.short(job.due, work.start)}`,
    owner,
    family,
    ...shownLabels.slice(0, shownLabels.length > 2 * MAX_LABELS ? 1 : MAX_LABELS).map(([key, value]) => `${key}: ${value}`),
  ];
  return {
    start: work.start,
    times: timesOf(work, day),
    id: job.id,
    name,
    state: job.shown?.state === "finished" ? "finished" : [job.shown?.state, delay].filter(Boolean).join(", "),
    details: details.filter((detail) => typeof detail === "string"),
    verbs: verbsFor(board, job).filter((verb) => REPORTS.includes(verb.name)),
  };
}

/** @param {Outage} outage @param {Span} day @returns {Entry} */
function outageEntry(outage, day) {
  const { start, amount, track, guessed } = outage;
  const details = [amount < track.capacity ? `${amount} of ${track.capacity} units` : "", guessed ? "its end is a guess" : ""];
  return { start, times: timesOf(outage, day), id: "", name: "Down", state: "", details: details.filter(Boolean), verbs: [] };
}

/** @param {Entry} entry */
function rowOf({ times, id, name, state, details, verbs }) {
  const title = id ? button("link name", () => chooseJob(id, false), name) : el("span", "name", name);
  return el(
    "li",
    id ? (state === "finished" ? "done" : "") : "down",
    el("span", "times", el("b", "", times[0]), el("span", "muted", times[1])),
    el(
      "span",
      "what",
      el("span", "", title, state && el("span", /late|overdue|missed/.test(state) ? "tag worse" : "tag", state)),
      el("span", "muted", details.join(" · ")),
    ),
    el("span", "verbs", ...verbs.map((verb) => button("small", verb.act, verb.name))),
    id && el("span", "box", state === "finished" && "✓"),
  );
}
