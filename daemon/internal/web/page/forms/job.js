// Forms that define a job, or say where it goes.

/** @import { Board } from "../model/board.js" */
/** @import { Job } from "../model/job.js" */
import { propose } from "../actions/propose.js";
import { choicesOf, readID, Unreadable } from "../model/typed.js";
import { calendar, known, nameOf, workTracks } from "../state.js";
import { choiceField, countField, example, flagField, instant, lengthField, needsField, timeField } from "./fields.js";

const MAX_PRIORITY = 1_000_000;

/** @param {Board} board @param {number} [due] */
function dueField(board, due = Infinity) {
  const field = {
    name: "due",
    label: "Due",
    text: due < Infinity ? calendar().editable(due) : "",
    hint: example("4h, or 15:00", "+50"),
  };
  return timeField(board, field, () => ({ ahead: true, closing: true }));
}

export function proposeJob() {
  const { board } = known;
  if (!board) return;
  const owners = board.owners.map(({ id }) => id);
  const tracks = workTracks(board);
  /** @type {Forms.Field} */
  const id = {
    name: "id",
    label: "Name",
    required: true,
    read(value) {
      if (board.jobs.has(value)) throw new Unreadable("A job has this name already.");
      return { value };
    },
  };
  /** @type {Forms.Field} */
  const after = {
    name: "after",
    label: "After",
    hint: "another job",
    read: (text) => ({ value: [readID(text, [...board.jobs.keys()], "job")] }),
  };
  propose({
    title: "Add a job",
    verb: "Add the job",
    fields: [
      id,
      lengthField({ name: "duration", label: "Duration", hint: example("1h30m", "50"), required: true, half: true }),
      countField(
        { name: "priority", label: "Priority", hint: `1; the top is ${Math.max(1, board.priorities.high)}`, half: true },
        1,
        MAX_PRIORITY,
      ),
      needsField(board, tracks.length === 1 ? [tracks[0].id] : []),
      { ...timeField(board, { name: "release", label: "Not before" }, () => ({ ahead: true })), half: true },
      { ...dueField(board), half: true },
      flagField({ name: "asap", label: "As soon as possible" }),
      { ...after, half: owners.length > 0 },
      ...(owners.length > 0 ? [choiceField({ name: "owner", label: "Owner", choices: [["", "none"]], half: true }, owners)] : []),
    ],
    plan({ release, due, ...job }) {
      if (job.asap && due !== undefined) throw new Unreadable("Give a due time or “as soon as possible”, not both.");
      const windows = release === undefined ? undefined : [{ start: instant(release) }];
      const warning = job.needs ? undefined : "It needs no resource, so it will hold none.";
      return {
        question: `What if ${job.id} were added?`,
        events: [{ type: "job.added", job: { ...job, windows, due: instant(due) } }],
        warning,
      };
    },
  });
}

/** Only what is changed is sent, so the rest of the job stays whatever it is by then. @param {Board} board @param {Wire.Job} job */
export function proposeAmendment(board, job) {
  const { due } = board.job(job.id);
  const own = (/** @type {keyof Wire.Mode} */ field) => !job.modes?.some((mode) => mode[field] !== undefined);
  const length = {
    name: "duration",
    label: "Duration",
    text: calendar().editableLength(job.duration ?? 0),
    required: true,
    half: true,
  };
  const fields = [
    ...(own("duration") ? [lengthField(length)] : []),
    countField(
      { name: "priority", label: "Priority", text: String(job.priority ?? 1), required: true, half: true },
      1,
      MAX_PRIORITY,
    ),
    ...(own("needs") ? [needsField(board, job.needs)] : []),
    dueField(board, due),
  ];
  /** @type {Forms.Values} */
  const before = {
    ...job,
    priority: job.priority ?? 1,
    needs: job.needs?.length ? job.needs : undefined,
    due: due < Infinity ? due : undefined,
  };
  propose({
    title: `Amend ${nameOf(job.id)}`,
    verb: "Amend",
    fields,
    plan(values) {
      const changed = fields.map(({ name }) => name).filter((name) => values[name] !== before[name]);
      const amended = Object.fromEntries(
        changed.map((name) => [name, (name === "due" ? instant(values.due) : values[name]) ?? null]),
      );
      return {
        question: `What if ${nameOf(job.id)} were amended?`,
        events: changed.length > 0 ? [{ type: "job.amended", job: { id: job.id, ...amended } }] : [],
        warning: amended.needs === null ? "This takes away all its needs, so it will hold no resource." : undefined,
      };
    },
  });
}

/** @param {string} title @param {string} verb @param {string} question @param {Wire.Event[]} events */
export const proposeEvents = (title, verb, question, events) =>
  propose({ title, verb, fields: [], plan: () => ({ question, events }) });

/** @param {Job} job */
export function proposeCancel({ id }) {
  proposeEvents(`Cancel ${nameOf(id)}`, "Cancel the job", `What if ${nameOf(id)} were cancelled?`, [
    { type: "job.cancelled", job: id },
  ]);
}

/** @param {Job} job */
export function proposeUnpin({ id }) {
  proposeEvents(`Unpin ${nameOf(id)}`, "Unpin", `What if ${nameOf(id)} were unpinned?`, [{ type: "job.unpinned", job: id }]);
}

/** The resources that a job could hold, if its definition has come. @param {string} id */
export function resourcesFor(id) {
  const job = known.explanation?.job === id ? known.explanation.answer?.job : undefined;
  return job && [...new Set([job, ...(job.modes ?? [])].flatMap(({ needs = [] }) => needs.flatMap(choicesOf)))];
}

/** @param {Board} board @param {Job} job @param {{start: number, resource: string}} [dropped] where it was dragged to */
export function proposePin(board, { id, place }, dropped) {
  const start = dropped?.start ?? place?.start;
  const resource = dropped?.resource ?? place?.resources[0] ?? "";
  const ids = new Set([...(resourcesFor(id) ?? workTracks(board).map((track) => track.id)), resource]);
  propose({
    title: `Pin ${nameOf(id)}`,
    verb: "Pin",
    fields: [
      timeField(
        board,
        { name: "start", label: "Starts", text: start === undefined ? "" : calendar().editable(start), hint: "any time" },
        () => ({ ahead: true }),
      ),
      choiceField({ name: "resource", label: "On", text: resource, choices: [["", "any resource"]] }, [...ids].filter(Boolean)),
    ],
    plan({ start, resource }) {
      const event = { type: "job.pinned", job: id, start: instant(start), resources: resource && [resource] };
      return {
        question: `What if ${nameOf(id)} were pinned there?`,
        events: start !== undefined || resource ? [event] : [],
        pinned: id,
      };
    },
  });
}
