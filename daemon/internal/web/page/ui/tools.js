// The tools over the timeline.

/** @import { Board } from "../model/board.js" */
import { chooseLayout } from "../actions/choose.js";
import { fitAll, toggleFollowing, zoom } from "../actions/range.js";
import { proposeJob } from "../forms/job.js";
import { proposeUndo } from "../forms/report.js";
import { proposeOutage } from "../forms/resource.js";
import { isTelescope } from "../model/days.js";
import { stackedDays, trackInView, view, workTracks } from "../state.js";
import { byID, fillIfChanged, setText } from "./dom.js";

const LAYOUTS = /** @type {const} */ (["timeline", "days", "list"]);

const resource = byID("resource", HTMLSelectElement);

export function startTools() {
  byID("add").onclick = proposeJob;
  byID("outage").onclick = () => proposeOutage();
  byID("undo").onclick = () => proposeUndo();
  for (const layout of LAYOUTS) byID(`view-${layout}`).onclick = () => chooseLayout(layout);
  resource.onchange = () => chooseLayout(view.layout, resource.value);
  byID("follow").onclick = toggleFollowing;
  byID("zoom-in").onclick = () => zoom(1 / 2);
  byID("zoom-out").onclick = () => zoom(2);
  byID("fit").onclick = fitAll;
}

/** @param {Board} board */
export function showTools(board) {
  const track = trackInView(board);
  const shown = view.layout === "list" && track ? "list" : stackedDays() ? "days" : "timeline";
  document.body.dataset.layout = shown;
  for (const layout of LAYOUTS) byID(`view-${layout}`).ariaPressed = String(layout === shown);
  setText(byID("view-days"), track && isTelescope(board, track) ? "Nights" : "Days");
  byID("view-days").hidden = !track || !(board.dated || board.spansWeeks);
  byID("view-list").hidden = byID("outage").hidden = !track;
  const ids = workTracks(board).map(({ id }) => id);
  fillIfChanged(resource, ids, () => ids.map((id) => new Option(id, id)));
  resource.value = track?.id ?? "";
  byID("follow").ariaPressed = String(view.following);
  byID("undo", HTMLButtonElement).disabled = !board.log.undoable;
}
