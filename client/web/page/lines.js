// The rows of a player's table, made from the lines that the server gives.
import {element} from './api.js';
import {LEAST_SHOWN} from './network.js';

/**
 * @typedef {{actions: string[], chances: number[], unreached: boolean}} Choice
 * @typedef {{label: string, amount: number, rating?: number, choice?: Choice, remark: string}} Line
 * @typedef {{label: string, before: number, after: number}} LineChange
 */

/**
 * Draws a bar for each row, in proportion to the largest amount.
 * @param {{label: string, amount: number, figure: string}[]} rows
 * @param {string} colour
 * @returns {HTMLElement[]}
 */
function bars(rows, colour) {
  const largest = Math.max(...rows.map(({amount}) => Math.abs(amount)));
  return rows.map(({label, amount, figure}) => {
    const bar = element('i');
    Object.assign(bar.style, {width: `${100 * Math.abs(amount) / largest}%`, background: colour});
    return element('li', {}, element('span', {title: label}, label), bar, element('b', {}, figure));
  });
}

/**
 * Lists the amounts that are in use, and every line that has a rating.
 * @param {Line[]} lines
 * @param {string} colour
 * @returns {HTMLElement[]}
 */
export function amountRows(lines, colour) {
  return bars(lines.filter(({amount, rating}) => rating !== undefined || Math.abs(amount) >= LEAST_SHOWN).map(({label, amount, rating}) => (
    {label, amount, figure: amount.toFixed(3) + (rating === undefined ? '' : `, rated ${rating.toFixed(3)}`)})), colour);
}

/**
 * Lists each amount before and after a change.
 * @param {LineChange[]} lines
 * @param {string} colour
 * @returns {HTMLElement[]}
 */
export function changeRows(lines, colour) {
  return bars(lines.filter(({before, after}) => Math.max(Math.abs(before), Math.abs(after)) >= LEAST_SHOWN).map(({label, before, after}) => (
    {label, amount: after, figure: `${before.toFixed(3)} → ${after.toFixed(3)}`})), colour);
}

/**
 * Lists information sets, each with the chances of its actions.
 * @param {(Line & {choice: Choice})[]} lines
 * @param {string} colour
 * @returns {HTMLElement[]}
 */
export function choiceRows(lines, colour) {
  return lines.map(({label, choice: {actions, chances, unreached}, remark}) => {
    const parts = element('div');
    chances.forEach((chance, a) => {
      if (unreached || chance < LEAST_SHOWN) return;
      const part = element('span', {}, `${actions[a]} ${chance.toFixed(3)}`);
      part.style.background = `linear-gradient(to right, ${colour}44 ${100 * chance}%, #eef1f5 0)`;
      parts.append(part);
    });
    if (remark) parts.append(element('small', {}, remark));
    return element('li', {}, element('span', {title: label}, label), parts);
  });
}
