// The form of the events that are being tried, with what they would make worse.

/** @import { Board } from "../model/board.js" */
/** @import { Proposal } from "../state.js" */
import { showLatest } from "../actions/choose.js";
import { canConfirm, confirmProposal, fillIn, harmsIn } from "../actions/propose.js";
import { textField } from "../forms/fields.js";
import { doing, nameOf } from "../state.js";
import { byID, el, fill, fillIfChanged, setText } from "./dom.js";
import { readable, tally } from "./words.js";

const NOTE = textField({ name: "note", label: "Note", hint: "why, for the history" });

const composer = byID("composer", HTMLFormElement);
const confirm = byID("confirm", HTMLButtonElement);
/** @type {Proposal | null} */
let shown = null;

export function startComposer() {
  byID("discard").onclick = showLatest;
  composer.onsubmit = (event) => {
    event.preventDefault();
    confirmProposal();
  };
}

/** @param {Board} board */
export function showComposer(board) {
  const { proposal } = doing;
  const fresh = proposal !== shown;
  if (fresh && !proposal && composer.contains(document.activeElement)) byID("timeline").focus({ preventScroll: true });
  shown = proposal;
  composer.hidden = !proposal;
  if (!proposal) return;
  if (fresh) build(proposal);
  for (const { name } of proposal.form.fields) {
    const { echo = "", error } = proposal.readings[name];
    byID(`field-${name}`).ariaInvalid = String(Boolean(error));
    setText(byID(`reading-${name}`), error ?? echo);
  }
  confirm.disabled = !canConfirm();
  setText(byID("composer-load"), proposal.load ?? "");
  setText(byID("composer-error"), readable(proposal.error ?? ""));
  showOutcome(board, proposal);
}

/** @param {Proposal} proposal */
function build({ form, texts }) {
  setText(byID("composer-title"), readable(form.title));
  setText(confirm, form.verb);
  const fields = [...form.fields, NOTE];
  fill(byID("fields"), ...fields.map((field) => control(field, texts[field.name])));
  const first = fields.find(({ name, required }) => required && !texts[name]) ?? fields[0];
  if (matchMedia("(pointer: fine)").matches) byID(`field-${first.name}`).focus({ preventScroll: true }); // or a keyboard would cover it
}

/** @param {Forms.Field} field @param {string} text */
function control({ name, label, hint = "", flag, choices, suggestions, half }, text) {
  const input = choices ? el("select", "", ...choices.map(([value, words]) => new Option(words, value))) : el("input", "");
  Object.assign(input, { id: `field-${name}`, value: text, autocomplete: "off", spellcheck: false });
  input.setAttribute("aria-describedby", `reading-${name}`);
  if (input instanceof HTMLInputElement) Object.assign(input, { type: flag ? "checkbox" : "text", placeholder: hint });
  input.oninput = () => fillIn({ [name]: input instanceof HTMLInputElement && flag ? (input.checked ? "on" : "") : input.value });
  const list = suggestions && el("datalist", "", ...suggestions.slice(0, 500).map((id) => new Option(id)));
  if (list) input.setAttribute("list", (list.id = `suggestions-${name}`));
  const reading = Object.assign(el("small", ""), { id: `reading-${name}` });
  return el("label", flag ? "field check" : half ? "field half" : "field", el("span", "", label), input, list, reading);
}

/** @param {Board} board @param {Proposal} proposal */
function showOutcome(board, { plan, error }) {
  const trial = board.trial?.rejected.length === 0 ? board.trial : null;
  const unheld = trial && plan.pinned !== undefined && !board.job(plan.pinned).shown && plan.pinned;
  const reason = trial?.changes.find(({ job }) => job === unheld)?.reason.replace(/.*unscheduled: /s, "");
  const warning = unheld
    ? `This pin cannot hold, so ${nameOf(unheld)} would have no place${reason ? `: ${readable(reason)}` : ""}.`
    : plan.warning;
  const harms = trial ? harmsIn(board, trial) : [];
  const waiting = error ? "" : plan.events.length > 0 ? "Trying…" : "Fill this in to see what would change.";
  fillIfChanged(byID("outcome"), [trial?.tally, harms, warning, trial ? "" : waiting], () => [
    warning && el("p", "warning", warning),
    trial ? tally(trial) : el("p", "muted", waiting),
    harms.length > 0 && el("ul", "harms", ...harms.map((harm) => el("li", "", harm))),
    trial && harms.length === 0 && el("p", "fine", "Nothing gets worse."),
  ]);
}
