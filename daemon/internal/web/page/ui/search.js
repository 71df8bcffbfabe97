// Finds a job or a resource by any part of its id, and a job by its labels, owner, family or group too.

/** @import { Board } from "../model/board.js" */
import { chooseJob } from "../actions/choose.js";
import { revealResource } from "../draw/rows.js";
import { bestMatches, likeness } from "../model/match.js";
import { calendar, captionOf, known } from "../state.js";
import { byID, clipped, el, fill } from "./dom.js";

const MOST = 8;

const input = byID("search", HTMLInputElement);
const menu = byID("matches");
/** @type {{name: string, likeness: number, title: string, detail: string, go: (name: string) => unknown}[]} */
let matches = [];
let active = 0;

export function startSearch() {
  input.oninput = input.onfocus = search;
  input.onblur = () => show([]);
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter") take(active);
    else if (step && matches.length > 0) highlight((active + step + matches.length) % matches.length);
    else return;
    event.preventDefault();
  };
  menu.onpointerdown = (event) => event.preventDefault(); // or the input would lose focus before the click
}

function search() {
  const { board } = known;
  const query = input.value.trim();
  if (!board || !query) return show([]);
  const named = bestMatches(board.jobs.keys(), query, MOST).map((match) => ({
    ...match,
    title: captionOf(board.job(match.name)),
  }));
  const described = matchTraits(board, query.toLowerCase()).filter(
    ({ name }) => !named.some((match) => match.name === name && match.likeness > 1),
  );
  const jobs = [...named.filter(({ name }) => !described.some((match) => match.name === name)), ...described].map((match) => {
    const { place } = board.job(match.name);
    const detail = place ? `${place.resources[0] ?? ""} ${calendar().short(place.start, board.now)}` : "unscheduled";
    return { ...match, go: chooseJob, detail };
  });
  const resources = bestMatches(board.tracks.keys(), query, MOST).map((match) => ({
    ...match,
    go: revealResource,
    title: match.name,
    detail: "resource",
  }));
  const rank = (/** @type {(typeof matches)[number]} */ match) => match.likeness + Number(match.name === query);
  show([...jobs, ...resources].sort((a, b) => rank(b) - rank(a)).slice(0, MOST));
  if (matches.length === 0) fill(menu, el("div", "muted", "No job, label or resource matches."));
}

/** The jobs that have the query in a label or the like, the closest first. @param {Board} board @param {string} query in lower case */
function matchTraits(board, query) {
  /** @type {{name: string, likeness: number, title: string}[][]} */
  const ranks = [[], [], [], [], []];
  for (const job of board.jobs.values()) {
    const { owner, family, group, labels } = job.outline;
    const found = [owner, family, group, ...Object.values(labels ?? {})].find((value) => value?.toLowerCase().includes(query));
    const rank = found ? likeness(found, query) : 0;
    if (!found || ranks[rank].length >= MOST) continue;
    ranks[rank].push({ name: job.id, likeness: rank, title: found === captionOf(job) ? found : `${captionOf(job)} · ${found}` });
  }
  return ranks.reverse().flat().slice(0, MOST);
}

/** @param {typeof matches} found */
function show(found) {
  matches = found;
  const options = found.map(({ title, detail }, i) => {
    const option = el("div", "line", clipped("strong", title), el("span", "aside", detail));
    return Object.assign(option, { id: `match-${i}`, role: "option", onclick: () => take(i) });
  });
  fill(menu, ...options);
  input.ariaExpanded = String(found.length > 0);
  highlight(0);
}

/** @param {number} index */
function highlight(index) {
  active = index;
  [...menu.children].forEach((option, i) => (option.ariaSelected = String(i === index)));
  input.setAttribute("aria-activedescendant", matches[index] ? `match-${index}` : "");
}

/** @param {number} index */
function take(index) {
  const match = matches[index];
  if (!match) return;
  input.value = "";
  byID("timeline").focus();
  match.go(match.name);
}
