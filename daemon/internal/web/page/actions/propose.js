// Tries events with a what-if, and sends them only when the operator confirms.

/** @import { Board } from "../model/board.js" */
/** @import { Proposal, Sweep } from "../state.js" */
import { refresh } from "../frame.js";
import { Revision } from "../model/revision.js";
import { hull, overlap } from "../model/span.js";
import * as api from "../net/api.js";
import { paced, sleep } from "../net/pace.js";
import { calendar, doing, known, presentTime, view } from "../state.js";
import { counted } from "../model/numbers.js";
import { chooseRevision, note, showLatest, togglePause } from "./choose.js";
import { fit } from "./range.js";

/** An id makes it safe to confirm again after a lost answer. */
function freshID() {
  const bytes = crypto.getRandomValues(new Uint8Array(5));
  return `page-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {Proposal} proposal */
export async function propose(proposal) {
  if (view.paused) togglePause(); // the daemon answers for its latest revision
  showLatest();
  for (const event of proposal.events) event.id = freshID();
  doing.proposal = proposal;
  await tryProposal();
  const changed = proposal === doing.proposal && known.board?.trial?.span;
  if (changed && (changed.start < view.range.start || changed.end > view.range.end)) {
    const swept = proposal.sweep ? [{ start: proposal.sweep.start, end: proposal.sweep.start }] : [];
    fit(hull([changed, ...swept]) ?? changed, 0.1);
  }
}

/** @param {Sweep} swept */
export function proposeOutage(swept) {
  if (!known.board) return;
  showLatest();
  const now = Math.floor(presentTime(known.board));
  const title = `What if ${swept.resources.join(", ")} went down?`;
  if (swept.end <= Math.max(now, swept.start)) {
    const error =
      swept.end <= swept.start
        ? "The outage must end after it starts."
        : "This range is over. Only time to come can be taken away.";
    propose({ title, events: [], sweep: swept, load: loadOf(known.board, swept), error });
    return;
  }
  const sweep = { ...swept, start: Math.max(swept.start, now) };
  const start = sweep.start > now ? calendar().instant(sweep.start) : undefined;
  const end = sweep.end < Infinity ? calendar().instant(sweep.end) : undefined;
  const events = sweep.resources.map((resource) => ({ type: "resource.failed", resource, start, end }));
  propose({ title, sweep, events, load: loadOf(known.board, sweep) });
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
  if (!proposal || proposal.sending || proposal.events.length === 0) return;
  try {
    const trial = new Revision(await api.whatIf(proposal.events));
    if (proposal !== doing.proposal || proposal.sending) return;
    proposal.error = trial.rejected[0]?.error;
    known.board?.showTrial(trial);
  } catch (error) {
    proposal.error = api.messageOf(error);
  }
  refresh();
}

/** Keeps a preview true to a schedule that goes on changing under it. */
export const tryProposalAgain = paced(1000, tryProposal);

export async function confirmProposal() {
  const { proposal } = doing;
  if (!proposal || proposal.sending || !known.board?.trial) return;
  proposal.sending = true;
  refresh();
  try {
    const { revision } = (await api.send(proposal.events)).events[0];
    for (let waits = 0; waits < 100 && !known.board?.log.find(revision); waits++) await sleep(50); // for the update itself
    if (proposal === doing.proposal) chooseRevision(revision, false);
    note(`Sent, and published as revision ${revision}.`);
  } catch (error) {
    proposal.error = api.messageOf(error);
  }
  proposal.sending = false;
  refresh();
}
