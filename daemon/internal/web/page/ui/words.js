// Phrases that several panels share.

/** @import { Kind, Revision } from "../model/revision.js" */
import { counted, formatNumber } from "../model/numbers.js";
import { SIGNS } from "../model/revision.js";
import { seconds } from "../model/span.js";
import { calendar, captionTrait, known, nameOf, view } from "../state.js";
import { el } from "./dom.js";

const PAGE_ID = /(?<=\()page-[\da-f]{10}(-\d+)?[:,] | \(page-[\da-f]{10}(-\d+)?\)/g;
const DATE = /(?<= )\d{4}-\d\d-\d\dT[\d:]{8}(Z|[-+]\d\d:\d\d)/g;
const WORD = /[^\s,;()]*[^\s,;():.]/g;

/**
 * Puts one of the daemon's sentences in the page's terms: its time zone, its captions, and without the ids that pages made up.
 * @param {string} text
 */
export function readable(text) {
  const { board } = known;
  const undone = text.replace(/(\S+) was withdrawn/g, (clause, id) => {
    const summary = board?.log.summaryOf(id);
    return summary ? `“${summary}” was undone` : clause;
  });
  const plain = undone.replace(PAGE_ID, "").replace(DATE, (date) => calendar().short(seconds(date), NaN));
  if (!board || captionTrait(board) === "id") return plain;
  return plain.replace(WORD, (word) => (board.jobs.has(word) && !/^(\d+|[a-z]+)$/.test(word) ? nameOf(word) : word));
}

/** What a row that is kept must be built again for. */
export const wording = () => [view.schedule, view.local, view.utc, view.caption];

/** @param {number} micros */
export function took(micros) {
  if (micros < 1000) return `${micros} µs`;
  return micros < 1e6 ? `${Number((micros / 1000).toPrecision(2))} ms` : `${(micros / 1e6).toFixed(1)} s`;
}

/** @param {Kind} kind */
export function sign(kind) {
  return Object.assign(el("span", `sign ${kind}`, SIGNS[kind]), { role: "img", ariaLabel: kind, title: kind });
}

/** Counts what a revision did. @param {Revision} revision */
export function tally(revision) {
  const counts = revision.tally.map(({ kind, count }) =>
    el("span", `count ${kind}`, `${SIGNS[kind]} ${formatNumber(count)} ${kind}`),
  );
  if (revision.rejected.length > 0)
    counts.push(el("span", "count dropped", `! ${formatNumber(revision.rejected.length)} rejected`));
  const otherwise = revision.cause === "load" ? `${counted(revision.changed, "job")} changed` : "no job changed";
  return el("span", "tally", ...(counts.length > 0 ? counts : [el("span", "muted", otherwise)]));
}
