// The kinds of field that forms are made of.

/** @import { Board } from "../model/board.js" */
/** @import { Context } from "../model/typed.js" */
import { editableNeeds, readLength, readNeeds, readTime, Unreadable, wholeNumber } from "../model/typed.js";
import { calendar, presentTime, workTracks } from "../state.js";

/** @typedef {Omit<Forms.Field, "read">} Described */

/** @param {Board} board */
export const nowOf = (board) => Math.floor(presentTime(board));

/** A time as the daemon takes it. One that is left out stays so. @param {number | undefined} time */
export const instant = (time) => (time === undefined ? undefined : calendar().instant(time));

/** An example that suits the schedule's calendar. @param {string} dated @param {string} ticks */
export const example = (dated, ticks) => (calendar().zone ? dated : ticks);

/** @param {Described} field @returns {Forms.Field} */
export const textField = (field) => ({ ...field, read: (value) => ({ value }) });

/** @param {Described} field @returns {Forms.Field} */
export const flagField = (field) => ({ ...field, flag: true, read: () => ({ value: true }) });

/** @param {Described} field @param {string[]} ids @returns {Forms.Field} */
export const choiceField = (field, ids) => textField({ ...field, choices: [...(field.choices ?? []), ...ids.map(labelled)] });

/** @param {string} id @returns {[string, string]} */
const labelled = (id) => [id, id];

/**
 * @param {Board} board
 * @param {Described} field
 * @param {(earlier: Forms.Values) => Omit<Context, "now">} [context]
 * @returns {Forms.Field}
 */
export function timeField(board, field, context = () => ({})) {
  const now = nowOf(board); // fixed, so that "2h" does not drift while the form is open
  return {
    ...field,
    read(text, earlier) {
      const value = readTime(text, calendar(), { now, ...context(earlier) });
      return { value, echo: calendar().exact(value) };
    },
  };
}

/** @param {Described} field @returns {Forms.Field} */
export const lengthField = (field) => ({ ...field, read: (text) => ({ value: readLength(text, calendar()) }) });

/** @param {Described} field @param {number} least @param {number} [most] @returns {Forms.Field} */
export function countField(field, least, most = Number.MAX_SAFE_INTEGER) {
  const bounds = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most.toLocaleString("en")}` : `of ${least} or more`;
  return {
    ...field,
    read(text) {
      const value = wholeNumber(text);
      if (value >= least && value <= most) return { value };
      throw new Unreadable(`Write a whole number ${bounds}.`);
    },
  };
}

/** @param {Board} board @param {Wire.Need[]} [needs] that it holds at first @returns {Forms.Field} */
export function needsField(board, needs = []) {
  const ids = workTracks(board).map(({ id }) => id);
  const first = editableNeeds(needs);
  return {
    name: "needs",
    label: ids.length > 1 ? "Needs ( | is either, + is both)" : "Needs",
    text: first,
    hint: ids.length > 2 ? `${ids[0]}|${ids[1]} + ${ids[2]}` : ids.join("|"),
    suggestions: ids,
    read: (text) => ({ value: text === first ? needs : readNeeds(text, ids) }), // an id may itself hold a "+"
  };
}
