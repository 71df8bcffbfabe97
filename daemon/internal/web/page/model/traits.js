// What jobs can be told apart by: their order, owner, family, group or any label.

/** @import { Board } from "./board.js" */
/** @import { Job } from "./job.js" */
import { cached } from "./cached.js";

/** A trait that is a label is written as this, and the label's key. */
export const LABEL = "label:";

/** @typedef {{name: string, jobs: Job[]}} Order Jobs that links join, such as the steps of an order or the visits of a series. */

/** @param {Board} board */
const definitions = (board) => [board, board.definitions];

/** The order of each job that has a link. */
export const ordersOf = cached(definitions, (board) => {
  /** @type {Map<Job, Order>} */
  const orders = new Map();
  const orderOf = (/** @type {Job} */ job) => orders.get(job) ?? { name: "", jobs: [job] };
  for (const job of board.jobs.values()) {
    for (const id of job.outline.after ?? []) {
      const earlier = board.jobs.get(id);
      const [small, large] = [orderOf(job), orderOf(earlier ?? job)].sort((a, b) => a.jobs.length - b.jobs.length);
      if (!earlier || small === large) continue;
      for (const member of small.jobs) large.jobs.push(member);
      for (const member of [large.jobs[0], ...small.jobs]) orders.set(member, large);
    }
  }
  const taken = new Set();
  for (const order of new Set(orders.values())) {
    const stem = commonStem(order.jobs.map(({ id }) => id));
    order.name =
      stem && !taken.has(stem) ? stem : order.jobs.reduce((a, b) => ((b.shown?.end ?? 0) > (a.shown?.end ?? 0) ? b : a)).id;
    taken.add(order.name);
  }
  return orders;
});

/** The whole parts with which all ids begin: "A17" of "A17.1" and "A17.2". @param {string[]} ids */
function commonStem(ids) {
  let stem = ids[0];
  for (const id of ids) while (!id.startsWith(stem)) stem = stem.slice(0, -1);
  return /^(.+)[-_./:# ]/s.exec(stem)?.[1] ?? "";
}

/** @param {Board} board @param {Job} job @param {string} trait @returns {string} empty if the job has none */
export function valueOf(board, job, trait) {
  if (trait === "order") return ordersOf(board).get(job)?.name ?? "";
  if (trait === "owner" || trait === "family" || trait === "group") return job.outline[trait] ?? "";
  const [labels = {}, key] = [job.outline.labels, trait.slice(LABEL.length)];
  return trait.startsWith(LABEL) && Object.hasOwn(labels, key) ? labels[key] : "";
}

const NAME_LABEL = /^label:((star|target|object|job)[-_ ]?)?(name|title|target)$/i;
const OWNER_LABEL = /^label:(program(me)?|project|proposal|mission|customer|client)([-_ ]?(code|id|name))?$/i;
/** A hash or a UUID, which tells a reader nothing. */
const OPAQUE_ID = /^[\da-f-]{16}/i;

/** The traits that the jobs have, and the ones to colour and caption them by until the operator chooses. */
export const traitsOf = cached(definitions, (board) => {
  const labels = new Set();
  const counts = { order: 0, owner: 0, family: 0, group: 0 };
  let opaque = 0;
  for (const { id, outline } of board.jobs.values()) {
    for (const key in outline.labels) labels.add(key);
    if (outline.after) counts.order++;
    if (outline.owner) counts.owner++;
    if (outline.family) counts.family++;
    if (outline.group) counts.group++;
    if (OPAQUE_ID.test(id)) opaque++;
  }
  const fields = Object.entries(counts).flatMap(([trait, count]) => (count > 0 ? [trait] : []));
  const all = [...fields, ...[...labels].slice(0, 100).map((key) => LABEL + key)];
  const most = board.jobs.size / 2;
  const byLabel = all.find((trait) => OWNER_LABEL.test(trait));
  const byOrder = counts.order > 0 && counts.order >= most && "order";
  const colour = counts.owner > most ? "owner" : (opaque > most && byLabel) || byOrder || byLabel || "priority";
  return { all, colour, caption: (opaque > most && all.find((trait) => NAME_LABEL.test(trait))) || "id" };
});

/** The values of a trait, numbered as they first appear, so that a new job changes no other's colour. */
export const valuesOf = cached(
  (/** @type {Board} */ board, /** @type {string} */ trait) => [...definitions(board), trait],
  (board, trait) => {
    /** @type {Map<string, number>} */
    const numbers = new Map(trait === "owner" ? board.owners.map(({ id }, i) => [id, i]) : []);
    for (const job of board.jobs.values()) {
      const value = valueOf(board, job, trait);
      if (value && !numbers.has(value)) numbers.set(value, numbers.size);
    }
    return numbers;
  },
);
