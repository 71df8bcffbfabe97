// The pane that lists what one revision changed, or what a proposal would.

/** @import { Board } from "../model/board.js" */
/** @import { Change, Revision } from "../model/revision.js" */
/** @import { Entry } from "./list.js" */
import { chooseJob, chooseRevision, showLatest, stepRevision } from "../actions/choose.js";
import { harmsIn } from "../actions/propose.js";
import { proposeUndo } from "../forms/report.js";
import { redraw } from "../frame.js";
import { counted, formatNumber } from "../model/numbers.js";
import { calendar, doing, nameOf, view } from "../state.js";
import { button, byID, clipped, el, fillIfChanged, setText } from "./dom.js";
import { List } from "./list.js";
import { readable, sign, tally, took, wording } from "./words.js";

/** @typedef {Change | Wire.Answer} Item */

const pane = byID("changes");
const list = new List(byID("change-list"), 28, entryOf);
/** @type {Revision | null | undefined} */
let listed;

export function startChanges() {
  byID("earlier").onclick = () => stepRevision(-1);
  byID("later").onclick = () => stepRevision(1);
  byID("light").onclick = () => listed && chooseRevision(listed.number);
  byID("latest").onclick = showLatest;
  byID("undo-revision").onclick = () => listed && proposeUndo(listed);
}

/** @param {Board} board */
export function showChanges(board) {
  const { proposal } = doing;
  const mode = proposal ? "trial" : board.past ? "past" : "live";
  const beingRead = mode === "live" && pane.dataset.mode === "live" && list.scroller.matches(":hover");
  const revision = proposal
    ? board.trial
    : (board.past ?? (beingRead ? listed : board.log.revisions.findLast(({ quiet }) => !quiet)));
  if (revision?.number !== listed?.number && mode !== "trial") list.scroller.scrollTop = 0;
  listed = revision;
  pane.dataset.mode = mode;

  setText(
    byID("change-kind"),
    proposal ? "Not sent" : revision ? `${mode === "live" ? "Latest change" : "Revision"} #${revision.number}` : "Latest change",
  );
  setText(
    byID("change-title"),
    readable(proposal ? (proposal.plan.question ?? proposal.form.title) : (revision?.headline ?? "")),
  );
  const facts = revision ? factsOf(board, revision) : "";
  fillIfChanged(byID("change-facts"), [revision?.tally, revision?.number, facts], () => [
    revision && tally(revision),
    clipped("muted", facts),
  ]);
  const harms = revision && !proposal && revision.cause !== "load" ? harmsIn(board, revision) : null;
  setText(byID("change-harms"), harms ? (harms.length > 0 ? `Worse: ${harms.join("; ")}.` : "Nothing got worse.") : "");
  byID("change-harms").className = harms?.length ? "worse" : "fine";
  byID("undo-revision").hidden = !revision || board.log.standing(revision).length === 0;
  byID("light").hidden = !revision?.changes.length;
  byID("hints").hidden = mode !== "live" || Boolean(revision && revision.cause !== "load");
  const events =
    revision && !proposal ? [...revision.rejected, ...revision.applied.filter(({ note }, _, all) => note || all.length > 1)] : [];
  list.show([...events, ...(revision?.changes ?? [])]);
}

/** @param {Board} board @param {Revision} revision */
function factsOf(board, revision) {
  const before = revision === board.trial ? board.score : board.log.find(revision.number - 1)?.score;
  const lost = before ? revision.score.lost - before.lost : 0;
  const newer = revision === board.past ? board.revision - revision.number : 0;
  const facts = [
    Math.abs(lost) >= 0.005 && `priority ${lost > 0 ? "lost" : "regained"} ${formatNumber(Math.abs(lost))}`,
    revision.events.length > 1 && counted(revision.events.length, "event"),
    revision.tookMicros > 0 && `planned in ${took(revision.tookMicros)}`,
    newer > 0 && `${counted(newer, "revision")} since`,
  ];
  return facts.filter(Boolean).join(" · ");
}

/** @param {Item} item @returns {Entry} */
function entryOf(item) {
  const key = JSON.stringify([item, wording(), "job" in item && nameOf(item.job)]);
  if ("job" in item) return { key, current: item.job === view.job, build: () => changeRow(item) };
  const build = () =>
    el(
      "div",
      item.error ? "row change" : "row change event",
      item.error ? el("span", "sign dropped", "!") : el("span", "sign removed", "•"),
      clipped("strong", item.error ? (item.id ?? "event") : readable(listed?.titleOf(item) ?? "")),
      clipped("wide", item.error ? `rejected: ${item.error}` : item.note ? `“${item.note}”` : ""),
    );
  return { key, current: false, build };
}

/** @param {Change} change */
function changeRow({ job, kind, from, to, reason }) {
  const near = (listed?.now || from?.start) ?? 0;
  const resized = from && to && from.start === to.start && from.end !== to.end;
  /** @param {Place} place */
  const where = ({ resources, start, end }) =>
    `${resources.join(", ")} ${resized ? "until " : ""}${calendar().short(resized ? end : start, near)}`;
  const row = button(
    "row change",
    () => chooseJob(job),
    sign(kind),
    clipped("strong", nameOf(job)),
    clipped("muted", from ? where(from) : "no place"),
    clipped("", `→ ${to ? where(to) : kind === "removed" ? "removed" : "no place"}`),
    clipped("muted", readable(reason)),
  );
  row.onpointerenter = row.onpointerleave = ({ type }) => {
    doing.hovered = type === "pointerenter" ? job : "";
    redraw();
  };
  return row;
}
