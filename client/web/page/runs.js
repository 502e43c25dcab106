// The table of runs, which can be filtered and sorted. A run is a session, as the monitor calls it.
import {addressOf, readAddress, sessionIds} from './address.js';
import {$, element} from './api.js';
import {MOST_FOLLOWED} from './feed.js';
import {colourAt, engineOf, gapOf, statusOf, stepOf, titleOf} from './sessions.js';

/**
 * @typedef {import('./feed.js').Session} Session
 * @typedef {{heading: string, text: (session: Session) => string, number?: (session: Session) => number}} Column
 *     A column is sorted by its `number` if it has one, and otherwise by its text.
 * @typedef {{row: HTMLTableRowElement, box: HTMLInputElement, link: HTMLAnchorElement, texts: HTMLElement[],
 *            session?: Session, words: string}} RunRow
 *     `session` is what the row now shows, and `words` is the text that the filter searches.
 */

/** @param {number} seconds */
function durationText(seconds) {
  if (seconds < 0.9995) return `${Math.round(1000 * seconds)} ms`;
  if (seconds < 99.95) return `${seconds.toFixed(1)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * Returns a session's gap, which is infinite until it has played a round.
 * @param {Session} session
 */
const provenGap = ({result}) => (Number(result.rounds) > 0 ? gapOf(result) : Infinity);

/** @param {number} gap */
function gapText(gap) {
  if (!Number.isFinite(gap)) return '–';
  return gap ? gap.toExponential(1) : '0';
}

/** @type {Column[]} */
const COLUMNS = [
  {heading: 'Run', text: (session) => session.options?.label || titleOf(session)},
  {heading: 'Engine', text: ({result}) => result.engine},
  {heading: 'Step', text: ({options}) => stepOf(options) || '–', number: ({options}) => options?.step_size ?? Infinity},
  {heading: 'Gap', text: (session) => gapText(provenGap(session)), number: provenGap},
  {heading: 'Time', text: ({result}) => durationText(result.elapsed_seconds), number: ({result}) => result.elapsed_seconds},
];

const alphabet = new Intl.Collator('en', {numeric: true});

/**
 * Puts these sessions on the charts, at the same zoom. The last one cannot be taken off.
 * @param {string[]} ids
 */
function compare(ids) {
  if (ids.length) location.hash = addressOf(ids.slice(0, MOST_FOLLOWED), {zoom: readAddress().zoom});
}

export class RunTable {
  /** @type {Session[]} */
  #sessions = [];
  /** @type {Map<string, RunRow>} Rows are reused and not made again, so that a click is never lost to an update. */
  #rows = new Map();
  /** @type {{column: Column, sign: number} | null} Without an order, the newest run is first. */
  #order = null;
  /** @type {string[]} The ids of the runs that pass the filter, in the table's order. */
  #passing = [];
  #filter = /** @type {HTMLInputElement} */ ($('filter'));
  #all = element('input', {type: 'checkbox', id: 'tick-all', title: 'Compare all these runs', ariaLabel: 'Compare all these runs'});
  #headings = COLUMNS.map((column) => element(
      'th', {scope: 'col'}, element('button', {onclick: () => this.#sortBy(column), value: column.heading}, column.heading)));

  constructor() {
    $('run-headings').append(element('th', {}, this.#all), ...this.#headings);
    this.#filter.oninput = () => this.show(this.#sessions);
    this.#all.onchange = () => {
      compare(this.#all.checked ? this.#passing : sessionIds(readAddress().ids).slice(0, 1));
    };
  }

  /** @param {Session[]} sessions They come newest first. */
  show(sessions) {
    this.#sessions = sessions;
    this.#rows = new Map(sessions.map((session) => [session.id, this.#rowOf(session)]));
    const words = this.#filter.value.toLowerCase().split(/\s+/);
    // An id is random, so a short word would match some by chance. It counts only whole, or by its start after a #.
    const passing = this.#sorted(sessions.filter(({id}) => words.every(
        (word) => this.#rows.get(id)?.words.includes(word) || word === id || `#${id}`.startsWith(word))));
    this.#passing = passing.map(({id}) => id);
    const {ids} = readAddress();
    // Every link keeps the choice of axes, so only its id differs.
    const query = addressOf([]).slice(1);
    const rows = passing.map((session) => {
      const {row, box, link} = this.#rowOf(session);
      const place = ids.indexOf(session.id);
      if (link.hash !== `#${session.id}${query}`) link.href = `#${session.id}${query}`;
      box.checked = place >= 0;
      box.disabled = place < 0 && ids.length >= MOST_FOLLOWED;
      box.style.accentColor = place >= 0 ? colourAt(place) : '';
      row.classList.toggle('chosen', place === 0);
      return row;
    });
    const body = $('sessions');
    if (rows.length !== body.children.length || rows.some((row, i) => row !== body.children[i])) body.replaceChildren(...rows);
    this.#all.checked = passing.length > 0 && this.#passing.slice(0, MOST_FOLLOWED).every((id) => ids.includes(id));
    $('run-count').textContent = passing.length < sessions.length ? `${passing.length} of ${sessions.length}` : String(sessions.length);
  }

  /**
   * Sorts by a column: upwards at the first click, downwards at the second, and by age again at the third.
   * @param {Column} column
   */
  #sortBy(column) {
    if (this.#order?.column !== column) this.#order = {column, sign: 1};
    else this.#order = this.#order.sign > 0 ? {column, sign: -1} : null;
    const direction = this.#order?.sign === 1 ? 'ascending' : 'descending';
    this.#headings.forEach((heading, i) => { heading.ariaSort = COLUMNS[i] === this.#order?.column ? direction : null; });
    this.show(this.#sessions);
  }

  /** @param {Session[]} sessions */
  #sorted(sessions) {
    if (!this.#order) return sessions;
    const {column: {text, number}, sign} = this.#order;
    // The difference of two infinite numbers is NaN, and they count as equal.
    return sessions.sort((a, b) => sign * (number ? number(a) - number(b) || 0 : alphabet.compare(text(a), text(b))));
  }

  /**
   * Returns the session's row, with its texts up to date.
   * @param {Session} session
   */
  #rowOf(session) {
    const run = this.#rows.get(session.id) ?? this.#newRow(session.id);
    if (run.session === session) return run;
    run.session = session;
    COLUMNS.forEach(({text}, i) => {
      if (run.texts[i].textContent !== text(session)) run.texts[i].textContent = text(session);
    });
    const status = statusOf(session);
    const names = [session.options?.label, titleOf(session), engineOf(session), status].filter(Boolean);
    run.row.dataset.status = status;
    run.row.title = [...names, `${Number(session.result.rounds).toLocaleString('en')} rounds`,
                     `#${session.id.slice(0, 4)}, created ${session.create_time.slice(0, 16).replace('T', ' ')} UTC`].join('\n');
    run.words = names.join(' ').toLowerCase();
    return run;
  }

  /**
   * @param {string} id
   * @returns {RunRow}
   */
  #newRow(id) {
    const box = element('input', {type: 'checkbox', title: 'Show on the charts', ariaLabel: 'Show on the charts'});
    box.onchange = () => {
      const others = sessionIds(readAddress().ids).filter((/** @type {string} */ other) => other !== id);
      compare(box.checked ? [...others, id] : others);
      if (!others.length) box.checked = true;
    };
    const link = element('a');
    const cells = COLUMNS.slice(1).map(() => element('td'));
    const row = element('tr', {}, element('td', {}, box), element('td', {}, link), ...cells);
    return {row, box, link, texts: [link, ...cells], words: ''};
  }
}
