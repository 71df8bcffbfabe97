// Lays the resources out in rows: the pinned at the top, and the rest in groups that scroll and fold.

/** @import { Board } from "../model/board.js" */
/** @import { Track } from "../model/track.js" */
import { refresh } from "../frame.js";
import { likeness } from "../model/match.js";
import { clamp } from "../model/span.js";
import { MAX_LANES, NO_RESOURCE } from "../model/track.js";
import { stackedDays, view } from "../state.js";

/**
 * One resource, or the heading of a group, which stands for all its resources while it is folded.
 * With days as rows, it is one day of one resource. Top is from the top of the canvas, before scrolling.
 * @typedef {{key: string, group: string, tracks: Track[], pinned: boolean, nested: boolean, top: number, height: number, day?: Span}} Row
 */

export const AXIS_HEIGHT = 44;
const HEADING_HEIGHT = 22;
const MAX_STRETCH = 3.2;

export const layout = {
  /** @type {Row[]} */
  rows: [],
  /** Where the rows that scroll begin, and where they end. */
  pinnedBottom: AXIS_HEIGHT,
  bottom: AXIS_HEIGHT,
  scroll: 0,
  /** A resource to scroll to when the rows are next laid out. @type {string | null} */
  wanted: null,
  /** With days as rows, a time to scroll to. */
  wantedTime: NaN,
};

/** The part of an id before its last separator: "chile" of "chile-a". @param {string} id */
const prefixOf = (id) => /^(.+)[-_./: ][^-_./: ]+$/.exec(id)?.[1] ?? "";

/** @param {Track} track */
function naturalHeight({ capacity, stock }) {
  if (stock) return 36;
  if (capacity <= 1) return 28;
  return capacity <= MAX_LANES ? 22 + 7 * capacity : 52;
}

/** @param {Track} track @param {{pinned?: boolean, nested?: boolean}} [how] @returns {Row} */
function rowOf(track, { pinned = false, nested = false } = {}) {
  return { key: `resource ${track.id}`, group: "", tracks: [track], pinned, nested, top: 0, height: naturalHeight(track) };
}

/** @param {Track[]} tracks @returns {Row[]} */
function grouped(tracks) {
  /** @type {Map<string, Track[]>} */
  const groups = new Map();
  for (const track of tracks) {
    const prefix = prefixOf(track.id);
    if (!groups.has(prefix)) groups.set(prefix, []);
    groups.get(prefix)?.push(track);
  }
  return tracks.flatMap((track) => {
    const group = prefixOf(track.id);
    const members = groups.get(group) ?? [];
    if (!group || members.length === 1 || members.length === tracks.length) return [rowOf(track)];
    if (track !== members[0]) return [];
    const folded = view.folded.has(group);
    const heading = { ...rowOf(track), key: `group ${group}`, group, tracks: members, height: folded ? 32 : HEADING_HEIGHT };
    return folded ? [heading] : [heading, ...members.map((member) => rowOf(member, { nested: true }))];
  });
}

/** @param {Row} row */
export const isHeading = (row) => row.group !== "" && !view.folded.has(row.group);

/** @param {Board} board @returns {Row[]} */
function rowsOf(board) {
  const stacked = stackedDays();
  if (stacked) return stacked.days.map((day) => ({ ...rowOf(stacked.track), key: `day ${day.start} ${stacked.track.id}`, day }));
  const tracks = [...board.tracks.values()].filter((track) => track.id !== NO_RESOURCE || track.bars.length > 0);
  const pinned = tracks.filter((track) => view.pinned.has(track.id));
  const filter = view.filter.trim().toLowerCase();
  const rest = tracks.filter((track) => !view.pinned.has(track.id) && likeness(track.name, filter) > 0);
  return [...pinned.map((track) => rowOf(track, { pinned: true })), ...grouped(rest)];
}

/** The time that a row has in sight. @param {Row | undefined} row @returns {Span} */
export function rangeOf(row) {
  const origin = row?.day?.start ?? 0;
  return { start: origin + view.range.start, end: origin + view.range.end };
}

/** Whether a span belongs to a row. @param {Row} row @param {Span} span */
export const inRow = ({ day }, { start, end }) => !day || (start < day.end && end >= day.start);

/**
 * Few rows stretch to fill the height.
 * @param {Board} board
 * @param {number} height
 */
export function layOut(board, height) {
  const rows = rowsOf(board);
  const headings = rows.filter(isHeading).length * HEADING_HEIGHT;
  const natural = rows.reduce((sum, row) => sum + row.height, -headings);
  const stretch = clamp((height - AXIS_HEIGHT - headings) / natural, 1, MAX_STRETCH);
  Object.assign(layout, { rows, pinnedBottom: AXIS_HEIGHT, bottom: AXIS_HEIGHT });
  for (const row of rows) {
    if (!isHeading(row)) row.height = Math.floor(row.height * stretch);
    row.pinned &&= layout.bottom + row.height < height * 0.7; // leave room to scroll the rest in
    row.top = layout.bottom;
    layout.bottom += row.height;
    if (row.pinned) layout.pinnedBottom = layout.bottom;
  }
}

/** Where a row is on the canvas. @param {Row} row */
export const topOf = (row) => row.top - (row.pinned ? 0 : layout.scroll);

/** The rows in sight, with the pinned last so that they are drawn over the others. @param {number} height */
export function rowsInSight(height) {
  const scrolled = layout.rows.filter(
    (row) => !row.pinned && topOf(row) < height && topOf(row) + row.height > layout.pinnedBottom,
  );
  return [...scrolled, ...layout.rows.filter((row) => row.pinned)];
}

/** @param {number} y */
export function rowAt(y) {
  return y < AXIS_HEIGHT ? undefined : layout.rows.find((row) => topOf(row) <= y && y < topOf(row) + row.height);
}

/** Unfolds, unfilters and scrolls as needed. @param {string} id */
export function revealResource(id) {
  if (view.layout !== "timeline" && id !== NO_RESOURCE) view.resource = id;
  view.folded.delete(prefixOf(id));
  if (!view.pinned.has(id) && likeness(id, view.filter.trim().toLowerCase()) === 0) view.filter = "";
  layout.wanted = id;
  refresh();
}
