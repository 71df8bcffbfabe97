// The daemon's HTTP API. Addresses are relative, so the page works under a proxy's prefix.

import { known, view } from "../state.js";

const TOKEN_KEY = "reslot.token";
const PATIENCE_MILLIS = 70_000; // a little more than the daemon's

/** The token lasts as long as the tab. A cookie would go to every port of the host. @param {string} token */
export const setToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

export class Refusal extends Error {
  /** @param {number} status @param {string} message @param {Wire.Reading} [reading] of a file that was refused */
  constructor(status, message, reading = {}) {
    super(message);
    this.status = status;
    this.reading = reading;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Refusal ? error.message : "The daemon does not answer.");

/** @param {string} path @param {RequestInit} [init] */
export async function request(path, init) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  // A header is bytes, each given as one character.
  const bearer = token && `Bearer ${String.fromCharCode(...new TextEncoder().encode(token))}`;
  const headers = bearer ? { Authorization: bearer } : undefined;
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE_MILLIS), headers, ...init });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ error: `${response.status} ${response.statusText}` }));
  throw new Refusal(response.status, body.error, body);
}

/**
 * The path of something in the schedule that is in view.
 * @param {string} rest
 * @param {string} [root]
 */
export const pathTo = (rest, root = "v1") => `${root}/schedules/${encodeURIComponent(view.schedule)}/${rest}`;

/** @param {string} path @param {RequestInit} [init] */
const read = async (path, init) => (await request(path, init)).json();

/** @param {string[]} ids */
const jobQuery = (ids) => new URLSearchParams(ids.map((id) => ["job", id]));

/** @returns {Promise<Wire.Status[]>} */
export async function list() {
  const response = await request("v1/schedules");
  const skew = (Date.parse(response.headers.get("Date") ?? "") - Date.now()) / 1000;
  known.skew = Math.abs(skew) > 3 ? skew : 0; // the header has only whole seconds
  return response.json();
}

/** @param {AbortSignal | null} signal @returns {Promise<Wire.Timeline>} */
export const timeline = (signal) => read(pathTo("timeline", "page"), { signal });

/** @param {string[]} ids @returns {Promise<Wire.Outline[]>} */
export const outlines = (ids) => read(pathTo(`outlines?${jobQuery(ids)}`, "page"));

/** @returns {Promise<Wire.Resource[]>} */
export const resources = () => read(pathTo("resources"));

/** @param {string} id @returns {Promise<Wire.Explanation>} */
export const explain = (id) => read(pathTo(`explain?${jobQuery([id])}`));

/** @param {number} limit @returns {Promise<Wire.Update[]>} */
export const history = (limit) => read(pathTo(`history?limit=${limit}`));

/** @param {Wire.Event[]} events @returns {Promise<Wire.Update>} */
export const whatIf = (events) => read(pathTo("whatif"), { method: "POST", body: JSON.stringify(events) });

/** @param {Wire.Event[]} events @returns {Promise<{events: {revision: number}[]}>} */
export const send = (events) => read(pathTo("events"), { method: "POST", body: JSON.stringify(events) });

/** @param {Span} range */
const rangeQuery = ({ start, end }) => `from=${Math.floor(start)}&to=${Math.ceil(end)}`;

/** @param {string} timezone @param {Span} range @returns {Promise<Wire.Calendar[]>} */
export const calendars = (timezone, range) =>
  read(pathTo(`calendars?${new URLSearchParams({ timezone })}&${rangeQuery(range)}`, "page"));

/** @param {string} job @param {string} resource @param {Span} range @returns {Promise<Wire.Altitudes>} */
export const altitudes = (job, resource, range) =>
  read(pathTo(`altitudes?${new URLSearchParams({ job, resource })}&${rangeQuery(range)}`, "page"));

/** The address at which a calendar program can follow a resource. @param {string} resource */
export async function feedAddress(resource) {
  const { query } = await read(pathTo(`feed?${new URLSearchParams({ resource })}`, "page"));
  return new URL(pathTo(`calendar.ics?${query}`), location.href).href;
}

/** @param {string} name @param {URLSearchParams} options @param {FormData} files @returns {Promise<Wire.Loaded>} */
export const load = (name, options, files) =>
  read(`v1/schedules/${encodeURIComponent(name)}?${options}`, { method: "PUT", body: files, signal: null });
