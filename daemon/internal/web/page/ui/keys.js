// The keyboard. The table below also writes the help, so the two cannot differ.

import { chooseJob, fitChosen, showLatest, stepRevision, togglePause } from "../actions/choose.js";
import { fitAll, pan, toggleFollowing, zoom } from "../actions/range.js";
import { walkAcross, walkAlong } from "../actions/walk.js";
import { proposeJob } from "../forms/job.js";
import { proposeUndo } from "../forms/report.js";
import { proposeOutage } from "../forms/resource.js";
import { refresh } from "../frame.js";
import { doing, view } from "../state.js";
import { byID, el } from "./dom.js";
import { letGo } from "./pointer.js";
import { stepTrouble } from "./sidebar.js";

const help = byID("help", HTMLDialogElement);

/** @type {[string, Record<string, () => unknown>][]} */
const KEYS = [
  ["Zoom in, out", { w: () => zoom(1 / 1.4), s: () => zoom(1.4) }],
  ["Pan left, right", { a: () => pan(-0.12), d: () => pan(0.12) }],
  ["Fit everything, or what is chosen", { 0: fitAll, f: fitChosen }],
  ["Follow now", { t: toggleFollowing }],
  ["Earlier, later job on the resource", { ArrowLeft: () => walkAlong(-1), ArrowRight: () => walkAlong(1) }],
  ["Job on the resource above, below", { ArrowUp: () => walkAcross(-1), ArrowDown: () => walkAcross(1) }],
  ["Next, previous trouble", { n: () => stepTrouble(1), p: () => stepTrouble(-1) }],
  ["Earlier, later revision", { "[": () => stepRevision(-1), "]": () => stepRevision(1) }],
  ["Find a job, label or resource", { "/": () => byID("search").focus() }],
  ["Add a job, report an outage", { j: proposeJob, o: () => proposeOutage() }],
  ["Undo", { u: () => proposeUndo() }],
  ["Pause, resume", { " ": togglePause }],
  ["Step back out", { Escape: stepOut }],
  ["Show these keys", { "?": () => help.showModal() }],
];
const ACTIONS = new Map(KEYS.flatMap(([, actions]) => Object.entries(actions)));
/** @type {Record<string, string>} */
const CAPS = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", " ": "Space", Escape: "Esc" };

function stepOut() {
  if (doing.sweep || doing.drag) letGo();
  else if (doing.proposal) showLatest();
  else if (view.job) chooseJob("");
  else if (view.lit) view.lit = "";
  else showLatest();
  refresh();
}

export function startKeys() {
  for (const [meaning, actions] of KEYS) {
    const caps = Object.keys(actions).map((key) => el("kbd", "", CAPS[key] ?? key.toUpperCase()));
    byID("keys").append(el("dt", "", ...caps), el("dd", "", meaning));
  }
  byID("show-help").onclick = () => help.showModal();
  byID("close-help").onclick = () => help.close();
  addEventListener("keydown", (event) => {
    const target = event.target instanceof HTMLElement ? event.target : document.body;
    const modified = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (modified || document.querySelector("dialog[open]") || (event.key === " " && target.matches("button"))) return;
    if (target.matches("input, select")) {
      if (event.key === "Escape" && target.closest("#composer")) showLatest();
      else if (event.key === "Escape") byID("timeline").focus();
      return;
    }
    const action = ACTIONS.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
