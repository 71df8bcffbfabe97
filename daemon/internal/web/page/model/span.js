// Instants as seconds, and sorted lists of spans.

/** @param {Wire.Instant | undefined} instant @param {number} [fallback] for one left out */
export function seconds(instant, fallback = NaN) {
  return typeof instant === "string" ? Date.parse(instant) / 1000 : (instant ?? fallback);
}

/** @param {{start?: Wire.Instant, end?: Wire.Instant}} written @returns {Span} */
export function spanOf({ start, end }) {
  return { start: seconds(start, -Infinity), end: seconds(end, Infinity) };
}

/** @param {Wire.Placement | null | undefined} placement @returns {Place | null} */
export function placeOf(placement) {
  if (!placement) return null;
  const { start, end, resources, mode = 0, state } = placement;
  const pieces = placement.pieces?.flatMap((piece) => placeOf(piece) ?? []);
  return { start: seconds(start), end: seconds(end), resources, mode, state, pieces };
}

/** The stretches of work of a place. @param {Place} place */
export const piecesOf = (place) => (place.pieces?.length ? place.pieces : [place]);

/** The seconds of work in a place, without its pauses. @param {Place} place */
export const workOf = (place) => piecesOf(place).reduce((sum, { start, end }) => sum + end - start, 0);

/** How long two spans overlap. @param {Span} a @param {Span} b */
export const common = (a, b) => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));

/** @param {Span} a @param {Span} b */
export const overlap = (a, b) => a.start < b.end && b.start < a.end;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * The index of the first span that starts at or after a time.
 * @param {Span[]} sorted
 * @param {number} time
 */
export function firstFrom(sorted, time) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].start < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The smallest span that holds them all, if there are any.
 * @param {Iterable<Span>} spans
 * @returns {Span | null}
 */
export function hull(spans) {
  let [start, end] = [Infinity, -Infinity];
  for (const span of spans) {
    start = Math.min(start, span.start);
    end = Math.max(end, span.end);
  }
  return start <= end ? { start, end } : null;
}

/**
 * The time that no span covers, in order.
 * @param {Span[]} spans
 * @returns {Span[]}
 */
export function gaps(spans) {
  const found = [];
  let covered = -Infinity;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start > covered) found.push({ start: covered, end: start });
    covered = Math.max(covered, end);
  }
  if (covered < Infinity) found.push({ start: covered, end: Infinity });
  return found;
}

/** The time that some span covers, in order. @param {Span[]} spans */
export const union = (spans) => gaps(gaps(spans));

/**
 * Those that touch a range, of spans that are in order and apart.
 * @template {Span} T
 * @param {T[]} sorted
 * @param {Span} range
 */
export function touching(sorted, range) {
  const near = sorted.slice(Math.max(0, firstFrom(sorted, range.start) - 1), firstFrom(sorted, range.end));
  return near.filter(({ end }) => end > range.start);
}
