// Keeps the view in the URL's fragment, which is never sent to a server.

/** @import { ListName } from "./state.js" */
import { setToken } from "./net/api.js";
import { defaultView, view } from "./state.js";

const TEXTS = /** @type {const} */ (["schedule", "job", "filter", "resource", "colour", "caption", "lit"]);
const SETS = /** @type {const} */ (["pinned", "folded"]);
const FLAGS = /** @type {const} */ (["paused", "following", "local", "utc", "quiet"]);
const LAYOUTS = /** @type {const} */ (["timeline", "days", "list"]);
/** @type {ListName[]} */
const LISTS = ["revisions", "unscheduled", "late", "conflicts", "outages", "owners"];

export function readAddress() {
  const params = new URLSearchParams(location.hash.slice(1));
  const [start, end, revision, day] = ["from", "to", "revision", "day"].map((name) => Number(params.get(name) ?? NaN));
  Object.assign(view, defaultView());
  for (const name of TEXTS) view[name] = params.get(name) ?? "";
  for (const name of SETS) view[name] = new Set(params.getAll(name));
  for (const name of FLAGS) view[name] = params.has(name);
  if (Number.isFinite(end - start) && start < end) view.range = { start, end };
  if (Number.isInteger(revision) && revision > 0) view.revision = revision;
  view.list = LISTS.find((name) => name === params.get("list")) ?? "revisions";
  view.layout = LAYOUTS.find((name) => name === params.get("view")) ?? (view.range.start < view.range.end ? "timeline" : "");
  if (Math.abs(day) < 1e11) view.day = day;
  const token = params.get("token");
  if (token) {
    setToken(token);
    write(); // so that the token is not shared with the link
  }
}

function write() {
  const params = new URLSearchParams();
  for (const name of TEXTS) if (view[name]) params.set(name, view[name]);
  if (view.revision) params.set("revision", String(view.revision));
  if (view.range.start < view.range.end) {
    params.set("from", String(Math.round(view.range.start)));
    params.set("to", String(Math.round(view.range.end)));
  }
  if (view.list !== "revisions") params.set("list", view.list);
  if (view.layout === "days" || view.layout === "list") params.set("view", view.layout);
  if (view.layout === "list" && !Number.isNaN(view.day)) params.set("day", String(view.day));
  for (const name of SETS) for (const id of view[name]) params.append(name, id);
  for (const name of FLAGS) if (view[name]) params.set(name, "1");
  const fragment = params.size > 0 ? `#${params}` : "";
  if (fragment !== location.hash) history.replaceState(null, "", location.pathname + fragment);
}

let timer = 0;

/** Writes after a moment: browsers limit how often an address may change, and a pan changes it every frame. */
export function writeAddress() {
  if (timer) return;
  const written = location.hash;
  timer = setTimeout(() => {
    timer = 0;
    if (location.hash === written) write(); // else the operator has typed another, which is about to be read
  }, 350);
}
