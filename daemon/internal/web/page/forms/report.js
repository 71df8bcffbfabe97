// Forms that report what happened: a start, an overrun, a finish, a failed attempt, the passing of time, a mistake.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
/** @import { Revision } from "../model/revision.js" */
import { note } from "../actions/choose.js";
import { batchOf, propose } from "../actions/propose.js";
import { Unreadable } from "../model/typed.js";
import { calendar, known, nameOf } from "../state.js";
import { example, instant, needsField, nowOf, timeField } from "./fields.js";
import { proposeEvents } from "./job.js";

/** A report is of the past, so one of a later time moves a manual clock there. @param {Board} board @param {number | undefined} time */
function clockFor(board, time = -Infinity) {
  const ahead = time - nowOf(board);
  if (!board.manual && ahead > 60) throw new Unreadable("That time is still to come. Report only what has happened.");
  return board.manual && ahead > 0 ? instant(time) : undefined;
}

const pastHint = () => `now; or ${example("11:00, or 10m ago", "-5")}`;

/** @param {Board} board @param {Job} job */
export function proposeStart(board, { id, place }) {
  const planned = place?.resources ?? [];
  propose({
    title: `${nameOf(id)} has started`,
    verb: "Report the start",
    fields: [timeField(board, { name: "start", label: "At", hint: pastHint() }), { ...needsField(board, planned), label: "On" }],
    plan({ start, needs = planned }) {
      const resources = needs === planned ? undefined : needs.flatMap((/** @type {{any: string[]}} */ { any }) => any);
      const event = { type: "job.started", job: id, start: instant(start), resources, at: clockFor(board, start) };
      return { question: `What follows if ${nameOf(id)} has started?`, events: [event] };
    },
  });
}

/** @param {Board} board @param {Job} job */
export function proposeDelay(board, { id, place }) {
  const from = Math.max(place?.end ?? -Infinity, nowOf(board));
  const field = { name: "end", label: `Ends (planned: ${calendar().short(place?.end ?? from, board.now)})`, required: true };
  propose({
    title: `${nameOf(id)} runs over`,
    verb: "Report the delay",
    fields: [
      timeField(board, { ...field, hint: example("30m for that much more, or 11:00", "+50 for that much more") }, () => ({
        from,
      })),
    ],
    plan: ({ end }) => ({
      question: `What if ${nameOf(id)} ran over?`,
      events: [{ type: "job.delayed", job: id, end: instant(end) }],
    }),
  });
}

/** @param {Board} board @param {Job} job */
export function proposeFinish(board, { id }) {
  propose({
    title: `${nameOf(id)} has finished`,
    verb: "Report the finish",
    fields: [timeField(board, { name: "end", label: "At", hint: pastHint() })],
    plan: ({ end }) => ({
      question: `What follows if ${nameOf(id)} has finished?`,
      events: [{ type: "job.finished", job: id, end: instant(end), at: clockFor(board, end) }],
    }),
  });
}

/** @param {Job} job */
export function proposeFailure({ id }) {
  proposeEvents(`${nameOf(id)} has failed`, "Schedule it again", `What if ${nameOf(id)} were done again?`, [
    { type: "job.failed", job: id },
  ]);
}

/** @param {Board} board whose clock is manual */
export function proposeClock(board) {
  propose({
    title: "Move the clock",
    verb: "Move the clock",
    fields: [
      timeField(board, { name: "at", label: "To", hint: example("2h, or 11:00", "+50"), required: true }, () => ({
        ahead: true,
      })),
    ],
    plan({ at }) {
      if (at < board.now) throw new Unreadable("The clock only moves forward.");
      return { question: "What if that time came?", events: [{ type: "clock.advanced", at: instant(at) }] };
    },
  });
}

/** Takes back a revision's last event, with those that a page sent together with it. @param {Revision} [revision] Default: the latest. */
export function proposeUndo(revision = known.board?.log.undoable) {
  const standing = (revision && known.board?.log.standing(revision)) ?? [];
  if (!revision || standing.length === 0) return note("There is nothing to undo.");
  const answers = standing.filter(({ id = "" }) => batchOf(id) === batchOf(standing[0].id ?? ""));
  const what = answers.map((answer) => revision.titleOf(answer)).join(", ");
  const events = answers.map(({ id }) => ({ type: "event.withdrawn", event: id }));
  proposeEvents(`Undo #${revision.number}: ${what}`, "Undo", `What if “${what}” were taken back?`, events);
}
