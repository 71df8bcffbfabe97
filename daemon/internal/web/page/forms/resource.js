// Forms about a resource: an outage, its end, and a change of stock.

/** @import { Board } from "../model/board.js" */
/** @import { Outage, Track } from "../model/track.js" */
/** @import { Sweep } from "../state.js" */
import { propose } from "../actions/propose.js";
import { chosenBar, tracksShown } from "../actions/walk.js";
import { counted } from "../model/numbers.js";
import { Unreadable } from "../model/typed.js";
import { calendar, known, trackInView, view, workTracks } from "../state.js";
import { choiceField, countField, example, flagField, instant, nowOf, textField, timeField } from "./fields.js";

/** For a range that was swept, or else from now on the chosen job's resource. @param {Sweep} [swept] */
export function proposeOutage(swept) {
  const { board } = known;
  if (!board) return;
  const tracks = workTracks(board);
  const likely = view.layout === "timeline" ? [chosenBar()?.track, ...tracksShown()] : [trackInView(board)];
  const resources = swept?.resources ?? [(likely.find((track) => track && tracks.includes(track)) ?? tracks[0])?.id ?? ""];
  const several = resources.length > 1;
  const opened = nowOf(board);
  const shared = tracks.some(({ capacity }) => capacity > 1);
  const resource = { name: "resource", label: "Resource", text: several ? "" : resources[0], half: shared };
  const from = swept && (swept.start > opened || swept.end <= opened) ? calendar().editable(swept.start) : "";
  propose({
    title: "Report an outage",
    verb: "Send the outage",
    fields: [
      choiceField(
        { ...resource, choices: several ? [["", counted(resources.length, "resource")]] : [] },
        tracks.map(({ id }) => id),
      ),
      ...(shared ? [countField({ name: "amount", label: "Units", hint: "all", half: true }, 1)] : []),
      timeField(board, { name: "start", label: "From", text: from, hint: "now" }),
      timeField(
        board,
        {
          name: "end",
          label: "Until",
          text: swept && calendar().editable(swept.end),
          hint: `restored; or ${example("2h, or 11:00", "+50")}`,
        },
        ({ start = opened }) => ({ from: start, ahead: true, closing: true }),
      ),
      flagField({ name: "guess", label: "That is a guess: stay down until restored" }),
    ],
    plan({ resource, amount, start, end, guess }) {
      const sweep = { start: start ?? opened, end: end ?? Infinity, resources: resource ? [resource] : resources };
      if (sweep.end <= sweep.start) throw new Unreadable("The outage must end after it starts.");
      if (sweep.end <= opened) throw new Unreadable("This range is over. Only time to come can be taken away.");
      const length = guess && end !== undefined ? { expected: end - sweep.start } : { end: instant(end) };
      const events = sweep.resources.map((id) => ({
        type: "resource.failed",
        resource: id,
        start: instant(start),
        amount,
        ...length,
      }));
      return { question: `What if ${sweep.resources.join(", ")} went down?`, events, sweep };
    },
  });
}

/** @param {Outage} outage */
export function proposeRestore({ track, id }) {
  const events = [{ type: "resource.restored", resource: track.id, outage: id || undefined }];
  propose({
    title: `Restore ${track.id}`,
    verb: "Restore",
    fields: [],
    plan: () => ({ question: `What if ${track.id} were back?`, events }),
  });
}

/** @param {Board} board @param {Track} track */
export function proposeStock(board, { id }) {
  /** @type {[string, string][]} */
  const choices = [
    ["stock.delivered", "A delivery of"],
    ["stock.counted", "A count that found"],
  ];
  propose({
    title: `Stock of ${id}`,
    verb: "Send",
    fields: [
      textField({ name: "type", label: "Report", text: choices[0][0], choices, half: true }),
      countField({ name: "amount", label: "Amount", required: true, half: true }, 0),
      timeField(board, { name: "start", label: "At", hint: `now; or ${example("2h, or 11:00", "+50")}` }),
    ],
    plan: ({ type, amount, start }) => ({ events: [{ type, resource: id, amount, start: instant(start) }] }),
  });
}
