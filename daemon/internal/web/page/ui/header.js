// The bar at the top, and what stands in for a schedule that cannot be shown.

import { chooseSchedule, togglePause } from "../actions/choose.js";
import { proposeClock } from "../forms/report.js";
import { refresh } from "../frame.js";
import { formatNumber } from "../model/numbers.js";
import { browserZone } from "../model/zone.js";
import { hasToken, setToken } from "../net/api.js";
import { relink } from "../net/link.js";
import { calendar, doing, known, presentTime, status, view } from "../state.js";
import { byID, fillIfChanged, setText } from "./dom.js";

const picker = byID("schedule", HTMLSelectElement);
const zones = byID("zone", HTMLSelectElement);
const tokenInput = byID("token", HTMLInputElement);

export function startHeader() {
  picker.onchange = () => chooseSchedule(picker.value);
  byID("pause").onclick = togglePause;
  byID("clock").onclick = () => known.board && proposeClock(known.board);
  zones.onchange = () => {
    const own = zones.value === known.board?.timezone;
    Object.assign(view, { utc: !own && zones.value === "UTC", local: !own && zones.value !== "UTC" });
    refresh();
  };
  byID("unlock").onsubmit = (event) => {
    event.preventDefault();
    setToken(tokenInput.value.trim());
    tokenInput.value = "";
    relink();
  };
}

export function showHeader() {
  const names = [...new Set([...known.schedules.map(({ name }) => name), view.schedule])].filter(Boolean);
  fillIfChanged(picker, names, () => names.map((name) => new Option(name)));
  picker.value = view.schedule;
  picker.hidden = names.length === 0;
  document.title = view.schedule ? `${view.schedule} · reslot` : "reslot";
  byID("pause").ariaPressed = String(view.paused);
  showFigures();
  showLink();
  showAbsence();
}

function showFigures() {
  const { board } = known;
  document.body.classList.toggle("empty", !board);
  if (!board) return;
  setText(byID("now"), calendar().full(presentTime(board)));
  const names = [...new Set([board.timezone, browserZone, "UTC"])];
  fillIfChanged(zones, names, () => names.map((name) => new Option(name)));
  zones.value = calendar().zone?.name ?? "";
  zones.hidden = !board.dated;
  byID("clock").hidden = !board.manual;
  setText(byID("revision"), formatNumber(board.revision));
  setText(byID("jobs"), `${formatNumber(board.jobs.size - board.unscheduled.size)} of ${formatNumber(board.jobs.size)}`);
  setText(byID("lost"), formatNumber(board.score.lost));
  setText(byID("backlog"), formatNumber(status()?.backlog ?? 0));
}

function showLink() {
  const { board, link, failure } = known;
  const behind = (status()?.revision ?? 0) - (board?.revision ?? Infinity);
  const paused = view.paused && link === "live";
  const words = { connecting: "Connecting", live: "Live", lost: "Reconnecting", locked: "Locked", missing: "Waiting" };
  const detail = paused
    ? behind > 0 && `${formatNumber(behind)} behind`
    : status()?.optimizing && link === "live" && "re-optimising";
  setText(byID("link"), (paused ? "Paused" : words[link]) + (detail ? ` · ${detail}` : ""));
  byID("link").dataset.state = paused ? "paused" : link;
  const lost =
    board && link === "lost" && `${failure} This is revision ${board.revision}, which may be out of date. Trying again…`;
  setText(byID("alarm"), lost || status()?.trouble || "");
  setText(byID("note"), doing.note);
}

function showAbsence() {
  const { link, failure } = known;
  const advice = {
    connecting: ["Loading the schedule…", ""],
    live: ["", ""],
    lost: ["Cannot show the schedule", `${failure} Trying again…`],
    locked: [
      "This daemon needs a token",
      hasToken() ? "That token was refused." : "Enter its http_token. This tab keeps it until it is closed.",
    ],
    missing: [
      known.deleted
        ? `${view.schedule} was deleted`
        : view.schedule
          ? `No schedule is named ${view.schedule}`
          : "No schedule is loaded",
      "Drop a spreadsheet or a problem file here, or run: reslot load FILE",
    ],
  }[link];
  setText(byID("absence-title"), advice[0]);
  setText(byID("absence-advice"), advice[1]);
  byID("open-first").hidden = link !== "missing";
  byID("unlock").hidden = link !== "locked";
}
