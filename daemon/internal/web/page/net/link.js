// Keeps the board in step with the daemon: one timeline, then numbered updates. After any break it
// takes a new timeline, because the daemon that answers next may hold another life of the schedule.

import { refresh, refreshSoon } from "../frame.js";
import { Board } from "../model/board.js";
import { takeTimeline } from "../opening.js";
import { known, status, view } from "../state.js";
import * as api from "./api.js";
import { fetchDetails, forgetDetails } from "./details.js";
import { sleep } from "./pace.js";
import { updates } from "./stream.js";

const POLL_MILLIS = 2000;
const RETRY_MILLIS = 1000;
const HIDDEN_MILLIS = 10_000;

/**
 * Who is told of a new board, and of each revision on it.
 * @typedef {{opened: (board: Board) => unknown, advanced: () => unknown}} Listener
 */

let attempt = new AbortController();
let asleep = false;

/** Starts over, for another schedule, a token, or a pause that began or ended. */
export const relink = () => attempt.abort();

/** @param {Listener} listener */
export function startLink(listener) {
  keepLinked(listener);
  keepPolling();
  // A browser has six connections to a host, so tabs that no one looks at give theirs up.
  let timer = 0;
  document.addEventListener("visibilitychange", () => {
    clearTimeout(timer);
    if (document.hidden) timer = setTimeout(setAsleep, HIDDEN_MILLIS, true);
    else if (asleep) setAsleep(false);
  });
}

/** @param {boolean} value */
function setAsleep(value) {
  asleep = value;
  relink();
}

/** @param {Listener} listener */
async function keepLinked(listener) {
  for (;;) {
    const { signal } = (attempt = new AbortController());
    try {
      await link(listener, signal);
    } catch (error) {
      if (signal.aborted) continue;
      fail(error);
      await sleep(RETRY_MILLIS, signal);
    }
  }
}

/** @param {Listener} listener @param {AbortSignal} signal */
async function link(listener, signal) {
  if (asleep || (view.paused && known.board)) return sleep(60_000, signal);
  const board = new Board(await takeTimeline(signal));
  signal.throwIfAborted();
  Object.assign(known, { board, link: "live", failure: "", deleted: false });
  forgetDetails();
  listener.opened(board);
  listener.advanced();
  if (view.paused) return;
  for await (const update of updates(board.revision + 1, signal)) {
    if (signal.aborted || update.cause === "load" || update.revision !== board.revision + 1) return;
    board.apply(update);
    fetchDetails(board, update);
    listener.advanced();
    refreshSoon();
  }
}

/** @param {unknown} error */
function fail(error) {
  const code = error instanceof api.Refusal ? error.status : 0;
  known.link = code === 401 ? "locked" : code === 404 ? "missing" : "lost";
  known.failure = api.messageOf(error);
  known.deleted ||= known.link === "missing" && known.board !== null;
  if (known.link !== "lost") known.board = null;
  refresh();
}

/** Updates tell nothing of the backlog or of other schedules, and a paused page hears of no deletion. */
async function keepPolling() {
  for (; ; await sleep(POLL_MILLIS)) {
    if (document.hidden || known.link === "locked") continue;
    try {
      known.schedules = await api.list();
      if (known.board && !status()) relink();
      refreshSoon();
    } catch {
      // The link finds out for itself, and says so.
    }
  }
}
