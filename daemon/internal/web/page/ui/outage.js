// The form of an outage that is being tried, and the load of the range that it covers.

/** @import { Board } from "../model/board.js" */
/** @import { Sweep } from "../state.js" */
import { proposeOutage } from "../actions/propose.js";
import { refresh } from "../frame.js";
import { NO_RESOURCE } from "../model/track.js";
import { calendar, doing } from "../state.js";
import { byID, fill, setText } from "./dom.js";
import { counted } from "../model/numbers.js";

const form = byID("outage", HTMLFormElement);
const resource = byID("outage-resource", HTMLSelectElement);
const start = byID("outage-start", HTMLInputElement);
const end = byID("outage-end", HTMLInputElement);
/** @type {Sweep | undefined} */
let shown;

export function startOutageForm() {
  form.onsubmit = (event) => event.preventDefault();
  form.onchange = () => {
    const span = { start: calendar().parse(start.value), end: end.value.trim() ? calendar().parse(end.value) : Infinity };
    start.ariaInvalid = String(Number.isNaN(span.start));
    end.ariaInvalid = String(Number.isNaN(span.end));
    if (!shown || Number.isNaN(span.end - span.start)) return refresh();
    proposeOutage({ ...span, resources: resource.value ? [resource.value] : shown.resources });
  };
}

/** Whether the form says what is being tried. If not, sending would not do what the operator reads. */
export const outageFormValid = () => form.hidden || (start.ariaInvalid !== "true" && end.ariaInvalid !== "true");

/** @param {Board} board */
export function showOutageForm(board) {
  const sweep = doing.proposal?.sweep;
  form.hidden = !sweep;
  if (!sweep || sweep === shown) return;
  shown = sweep;
  const several = sweep.resources.length > 1;
  const ids = [...board.tracks.keys()].filter((id) => id !== NO_RESOURCE);
  fill(resource, several && new Option(counted(sweep.resources.length, "resource"), ""), ...ids.map((id) => new Option(id, id)));
  resource.value = several ? "" : sweep.resources[0];
  start.value = calendar().editable(sweep.start);
  end.value = sweep.end < Infinity ? calendar().editable(sweep.end) : "";
  start.ariaInvalid = end.ariaInvalid = "false";
  setText(byID("outage-load"), doing.proposal?.load ?? "");
}
