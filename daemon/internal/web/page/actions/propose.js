// Reads a form, tries its events with a what-if, and sends them only when the operator confirms.

/** @import { Board } from "../model/board.js" */
/** @import { Proposal, Sweep } from "../state.js" */
import { refresh } from "../frame.js";
import { harmsOf } from "../model/harm.js";
import { counted } from "../model/numbers.js";
import { Revision } from "../model/revision.js";
import { hull, overlap } from "../model/span.js";
import { Unreadable } from "../model/typed.js";
import * as api from "../net/api.js";
import { paced } from "../net/pace.js";
import { calendar, doing, known, nameOf, stackedDays, view } from "../state.js";
import { note, showLatest, togglePause } from "./choose.js";
import { fit } from "./range.js";

/** An id makes it safe to confirm again after a lost answer. */
function freshID() {
  const bytes = crypto.getRandomValues(new Uint8Array(5));
  return `page-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** What the ids of events that were sent together from a page have in common. @param {string} id */
export const batchOf = (id) => /^page-[\da-f]{10}/.exec(id)?.[0] ?? id;

/** @param {Forms.Form} form */
export function propose(form) {
  if (view.paused) togglePause(); // the daemon answers for its latest revision
  showLatest();
  const texts = Object.fromEntries(form.fields.map(({ name, text = "" }) => [name, text]));
  doing.proposal = { form, texts: { ...texts, note: "" }, readings: {}, plan: { events: [] }, id: freshID() };
  fillIn({});
}

/** @param {Record<string, string>} texts what has been typed, by field */
export function fillIn(texts) {
  const { proposal } = doing;
  const { board } = known;
  if (!proposal || proposal.sending || !board) return;
  Object.assign(proposal.texts, texts);
  const { plan, error } = read(proposal);
  refresh();
  if (plan.events.length > 0 && JSON.stringify(plan) === JSON.stringify(proposal.plan)) return;
  board.showLatest();
  Object.assign(proposal, { plan, error, id: freshID(), load: plan.sweep && loadOf(board, plan.sweep) });
  tryTyped();
}

/** @param {Proposal} proposal @returns {{plan: Forms.Plan, error?: string}} */
function read({ form, texts, readings }) {
  /** @type {Forms.Values} */
  const values = {};
  let complete = true;
  for (const field of form.fields) {
    const text = field.choices ? texts[field.name] : texts[field.name].trim();
    try {
      readings[field.name] = text ? field.read(text, values) : {};
    } catch (error) {
      readings[field.name] = { error: complaintOf(error) };
    }
    values[field.name] = readings[field.name].value;
    complete &&= !readings[field.name].error && !(field.required && !text);
  }
  try {
    return { plan: complete ? form.plan(values) : { events: [] } };
  } catch (error) {
    return { plan: { events: [] }, error: complaintOf(error) };
  }
}

/** @param {unknown} error */
function complaintOf(error) {
  if (error instanceof Unreadable) return error.message;
  throw error;
}

/** @param {Proposal} proposal */
function eventsOf({ plan, id, texts }) {
  const note = texts.note.trim() || undefined;
  return plan.events.map((event, i) => ({ ...event, id: i > 0 ? `${id}-${i + 1}` : id, note }));
}

/**
 * Sums up the work in a range.
 * @param {Board} board
 * @param {Sweep} sweep
 */
export function loadOf(board, sweep) {
  const tracks = sweep.resources.flatMap((id) => board.tracks.get(id) ?? []);
  const jobs = new Set(tracks.flatMap((track) => track.within(sweep).filter((bar) => overlap(bar, sweep))).map((bar) => bar.job));
  const held = counted(jobs.size, "job");
  const length = sweep.end - sweep.start;
  if (length <= 0 || length === Infinity) return held;
  const share = new Float64Array(1);
  for (const track of tracks) track.addLoad(share, sweep.start, length);
  return `${calendar().duration(length)} · ${held} · ${Math.round((100 * share[0]) / tracks.length)}% in use`;
}

async function tryProposal() {
  const { proposal } = doing;
  if (!proposal || proposal.sending || proposal.plan.events.length === 0) return;
  const { plan } = proposal;
  const outcome = await api.whatIf(eventsOf(proposal)).then((update) => new Revision(update), api.messageOf);
  if (proposal !== doing.proposal || plan !== proposal.plan || proposal.sending) return;
  proposal.error = typeof outcome === "string" ? outcome : outcome.rejected[0]?.error;
  refresh();
  if (typeof outcome === "string") return;
  const first = !known.board?.trial;
  known.board?.showTrial(outcome);
  const changed = first && view.layout !== "list" && outcome.span;
  if (changed && (stackedDays() || changed.start < view.range.start || changed.end > view.range.end)) {
    const swept = plan.sweep ? [{ start: plan.sweep.start, end: plan.sweep.start }] : [];
    fit(hull([changed, ...swept]) ?? changed, 0.1);
  }
}

const tryTyped = paced(250, tryProposal);

/** Keeps a preview true to a schedule that goes on changing under it. */
export const tryProposalAgain = paced(1000, tryProposal);

/** What a revision made worse, or a what-if would. @param {Board} board @param {Revision} revision */
export function harmsIn(board, revision) {
  const before = revision === board.trial ? board.score : board.log.find(revision.number - 1)?.score;
  return harmsOf(board, revision, before, calendar(), nameOf);
}

/** Nothing is sent that has not been previewed as it stands. */
export const canConfirm = () => Boolean(doing.proposal && !doing.proposal.sending && known.board?.trial?.rejected.length === 0);

export async function confirmProposal() {
  const { proposal } = doing;
  if (!proposal || !canConfirm()) return;
  proposal.sending = true;
  refresh();
  try {
    const { revision } = (await api.send(eventsOf(proposal))).events[0];
    if (proposal === doing.proposal) showLatest();
    note(`Sent, and published as revision ${revision}.`);
  } catch (error) {
    proposal.error = api.messageOf(error);
  }
  proposal.sending = false;
  refresh();
}
