// What the colours mean, and the choice of what colours and captions the bars.

/** @import { Board } from "../model/board.js" */
import { toggleLit } from "../actions/choose.js";
import { tintOf } from "../draw/colours.js";
import { refresh } from "../frame.js";
import { LABEL, traitsOf, valuesOf } from "../model/traits.js";
import { captionTrait, colourTrait, view } from "../state.js";
import { button, byID, clipped, el, fillIfChanged } from "./dom.js";

const MAX_VALUES = 12;

const colour = byID("colour", HTMLSelectElement);
const caption = byID("caption", HTMLSelectElement);

export function startLegend() {
  colour.onchange = () => choose({ colour: colour.value, lit: "" });
  caption.onchange = () => choose({ caption: caption.value });
}

/** @param {Partial<typeof view>} choice */
function choose(choice) {
  Object.assign(view, choice);
  refresh();
}

/** @param {HTMLSelectElement} select @param {string[]} traits @param {string} chosen */
function offer(select, traits, chosen) {
  const offered = [...new Set([...traits, chosen])];
  const nameOf = (/** @type {string} */ trait) => {
    const key = trait.replace(LABEL, "");
    return key !== trait && offered.includes(key) ? `${key} (label)` : key;
  };
  fillIfChanged(select, offered, () => offered.map((trait) => new Option(nameOf(trait), trait)));
  select.value = chosen;
  if (select.parentElement) select.parentElement.hidden = offered.length < 2;
}

/** @param {Board} board */
export function showLegend(board) {
  const trait = colourTrait(board);
  offer(colour, ["priority", ...traitsOf(board).all], trait);
  offer(caption, ["id", ...traitsOf(board).all], captionTrait(board));
  const values = trait === "priority" || board.focus ? [] : [...valuesOf(board, trait)].slice(0, MAX_VALUES);
  byID("legend").dataset.mode = board.focus ? "changes" : values.length > 0 ? "values" : "priority";
  byID("key-daylight").hidden = !board.nightly;
  fillIfChanged(byID("values"), [trait, values, view.lit], () =>
    values.map(([value, number]) => {
      const swatch = el("i", "key-value");
      swatch.style.background = `var(--${tintOf(number)})`;
      const chip = button("chip", () => toggleLit(trait, value), swatch, clipped("", value));
      return el("li", "", Object.assign(chip, { ariaPressed: String(value === view.lit) }));
    }),
  );
}
