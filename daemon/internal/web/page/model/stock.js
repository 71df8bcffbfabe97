// The level of each stock over time, by the places shown.

/** @import { Board } from "./board.js" */
/** @import { Track } from "./track.js" */
import { cached } from "./cached.js";
import { seconds } from "./span.js";

/** @typedef {Span & {level: number}} Step */
/** @typedef {{time: number, turn: number, amount: number, counted?: boolean}} Movement */

/** At one instant, what jobs give comes first, then deliveries, then what jobs take. */
const [GIVEN, DELIVERED, TAKEN] = [0, 1, 2];

export const stockLevels = cached(
  (/** @type {Board} */ board) => [board, board.moves],
  (board) => {
    /** @type {Map<string, Movement[]>} */
    const movements = new Map();
    const stocks = [...board.tracks.values()].filter(({ stock }) => stock);
    for (const { id, stock } of stocks) {
      const deliveries = stock?.deliveries ?? [];
      movements.set(
        id,
        deliveries.map(({ at, amount, counted }) => ({ time: seconds(at), turn: DELIVERED, amount, counted })),
      );
    }
    for (const { shown, outline } of board.jobs.values()) {
      if (!shown) continue;
      for (const id in outline.takes) movements.get(id)?.push({ time: shown.start, turn: TAKEN, amount: -outline.takes[id] });
      for (const id in outline.gives) movements.get(id)?.push({ time: shown.end, turn: GIVEN, amount: outline.gives[id] });
    }
    return new Map(stocks.map((track) => [track, stepsOf(track, movements.get(track.id) ?? [])]));
  },
);

/** @param {Track} track @param {Movement[]} movements */
function stepsOf({ stock }, movements) {
  const { level: first = 0, max = Infinity } = stock ?? {};
  /** @type {Step[]} */
  const steps = [{ start: -Infinity, end: Infinity, level: first }];
  for (const { time, turn, amount, counted } of movements.sort((a, b) => a.time - b.time || a.turn - b.turn)) {
    const last = steps[steps.length - 1];
    const level = counted ? amount : turn === DELIVERED ? Math.min(max, last.level + amount) : last.level + amount;
    if (last.start === time) {
      last.level = level;
    } else {
      last.end = time;
      steps.push({ start: time, end: Infinity, level });
    }
  }
  const top = max < Infinity ? max : steps.reduce((peak, { level }) => Math.max(peak, level), 0);
  return { steps, top: Math.max(1, top) };
}
