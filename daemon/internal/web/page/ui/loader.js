// Loads a file that is dropped on the page, once the operator has seen how it was read and what it would change.

import { chooseSchedule, note } from "../actions/choose.js";
import { harmsOf } from "../model/harm.js";
import { counted, formatNumber } from "../model/numbers.js";
import { Revision } from "../model/revision.js";
import { browserZone } from "../model/zone.js";
import { load, messageOf, Refusal } from "../net/api.js";
import { paced } from "../net/pace.js";
import { calendar, known, nameOf, view } from "../state.js";
import { byID, el, fill, setText } from "./dom.js";
import { tally } from "./words.js";

const REMOVED_NAMED = 8;
/** The options that are a line of text each, by the names of their parameters. */
const OPTIONS = ["timezone", "start", "hours", "site", "dates", "decimal", "sheet", "encoding"];

const dialog = byID("loader", HTMLDialogElement);
const form = byID("load-form", HTMLFormElement);
const confirm = byID("load-confirm", HTMLButtonElement);
const [picker, resources, name, merge] = ["file", "resources", "name", "merge"].map((id) => byID(`load-${id}`, HTMLInputElement));
/** @type {File | undefined} */
let file;
/** Counts edits, so that only the preview of the last is shown. */
let edits = 0;

/** @param {string} option */
const inputOf = (option) => /** @type {HTMLInputElement} */ (byID(`load-${option}`));

export const pickFile = () => picker.click();

export function startLoader() {
  byID("open-file").onclick = byID("open-first").onclick = pickFile;
  picker.onchange = () => open([...(picker.files ?? [])]);
  byID("load-close").onclick = () => dialog.close();
  form.oninput = edited;
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!confirm.disabled) send();
  };
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files") || event.target === resources) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length || event.target === resources) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
}

/** @param {File[]} files */
function open(files) {
  picker.value = ""; // so that the same file can be picked again
  if (files.length > 1) note("Drop one file, of jobs. A table of resources goes under “More options”.");
  if (files.length !== 1) return;
  [file] = files;
  form.reset();
  name.value = view.schedule || file.name.replace(/\.[^.]*$/, "").replace(/[^\w-]+/g, "-");
  inputOf("timezone").value = known.board?.dated ? known.board.timezone : browserZone;
  setText(byID("load-title"), `Load ${file.name}`);
  showReading({});
  if (!dialog.open) dialog.showModal();
  edited();
}

const exists = () =>
  known.schedules.some((status) => status.name === name.value.trim()) ||
  (known.board !== null && view.schedule === name.value.trim());

function edited() {
  edits++;
  confirm.disabled = true;
  byID("load-merging").hidden = !exists();
  setText(confirm, !exists() ? "Load" : merge.checked ? "Merge" : `Replace ${name.value.trim()}`);
  fill(byID("load-outcome"), el("p", "muted", name.value.trim() ? "Reading…" : "Give the schedule a name."));
  preview();
}

/** @param {boolean} dryRun */
function put(dryRun) {
  const options = new URLSearchParams(OPTIONS.map((option) => [option, inputOf(option).value.trim()]).filter(([, text]) => text));
  for (const option of ["map", "set"]) {
    for (const line of inputOf(option).value.split("\n")) if (line.trim()) options.append(option, line.trim());
  }
  if (merge.checked && exists()) options.set("merge", "true");
  if (dryRun) options.set("dry_run", "true");
  const files = new FormData();
  if (file) files.set("file", file);
  if (resources.files?.[0]) files.set("resources", resources.files[0]);
  return load(name.value.trim(), options, files);
}

const preview = paced(400, async () => {
  if (!dialog.open || !name.value.trim()) return;
  const asked = edits;
  try {
    const loaded = await put(true);
    if (asked === edits) showPreview(loaded);
  } catch (error) {
    if (asked === edits) showFailure(error);
  }
});

async function send() {
  confirm.disabled = true;
  fill(byID("load-outcome"), el("p", "muted", "Loading…"));
  try {
    const { revision, schedule } = await put(false);
    dialog.close();
    if (schedule !== view.schedule || !known.board || !merge.checked) chooseSchedule(schedule);
    note(`Loaded as revision ${revision} of ${schedule}.`);
  } catch (error) {
    showFailure(error);
  }
}

/** @param {string} option */
const fieldName = (option) => `“${option[0].toUpperCase()}${option.slice(1)}”`;

/** @param {unknown} error */
function showFailure(error) {
  showReading(error instanceof Refusal ? error.reading : {});
  const message = messageOf(error);
  // The readers name the command's flags, and the fields here have the same names.
  const named = [...OPTIONS, "map", "set", "resources"].filter((option) => message.includes(`--${option}`));
  if (named.some((option) => inputOf(option).closest("details"))) byID("load-more", HTMLDetailsElement).open = true;
  fill(
    byID("load-outcome"),
    el(
      "p",
      "error",
      named.reduce((text, option) => text.replaceAll(`--${option}`, fieldName(option)), message),
    ),
  );
}

/** @param {Wire.Reading} reading */
function showReading({ columns = [], notes = [] }) {
  const several = new Set(columns.map(({ file }) => file)).size > 1;
  const rows = columns.map(({ file, header, field, as }) =>
    el(
      "tr",
      field ? "" : "muted",
      el("td", "", several ? `${file}: ${header}` : header),
      el("td", "strong", field),
      el("td", "muted", as),
    ),
  );
  byID("load-table").hidden = rows.length === 0;
  fill(byID("load-columns"), ...rows);
  fill(byID("load-notes"), ...notes.map((text) => el("li", "", text)));
}

/** @param {Wire.Loaded} loaded */
function showPreview(loaded) {
  showReading(loaded);
  const { read_jobs: jobs, score, removed = [], warnings = [] } = loaded;
  const revision = new Revision(loaded);
  const board = loaded.schedule === view.schedule ? known.board : null;
  const harms = board ? harmsOf(board, revision, board.score, calendar(), nameOf) : [];
  const others = removed.length > REMOVED_NAMED ? ` and ${formatNumber(removed.length - REMOVED_NAMED)} more` : "";
  const unplaced =
    score.unscheduled > 0 ? `${counted(score.unscheduled, "job")} would have no place` : "Every job would have a place";
  fill(
    byID("load-outcome"),
    el("p", "strong", `The file has ${counted(jobs, "job")}. ${unplaced}.`),
    exists() && tally(revision),
    ...warnings.map((warning) => el("p", "warning", warning)),
    removed.length > 0 && el("p", "warning", `This removes ${removed.slice(0, REMOVED_NAMED).map(nameOf).join(", ")}${others}.`),
    harms.length > 0 && el("ul", "harms", ...harms.map((harm) => el("li", "", harm))),
  );
  confirm.disabled = false;
}
