// Sessions in words, and the list of them.
import {addressOf, readAddress, sessionIds} from './address.js';
import {$, element} from './api.js';

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const colourAt = (place) => PALETTE[place % PALETTE.length];

export function statusOf(session) {
  const name = session.state === 'STATE_FINISHED' ? session.result.status : session.state;
  return name.replace(/^[A-Z]+_/, '').replace('_', ' ').toLowerCase();
}

export const titleOf = (session) => session.title || `${session.row?.family} against ${session.column?.family}`;
export const gapOf = ({lower_bound: low, upper_bound: high}) => high - low;

// Names the session's engine, with the options that change how it learns.
export function engineOf({options = {}, result}) {
  const step = options.step_size && `step ${options.step_size}${options.step_decay ? `/t^${options.step_decay}` : ''}`;
  return [result.engine, options.learner === 'PLAYER_COLUMN' && 'column learns', step, options.fixed_step && 'fixed step',
          options.oracle_samples && `${options.oracle_samples} samples`].filter(Boolean).join(', ');
}

// Returns the shortest names that tell these sessions apart.
export function namesOf(sessions) {
  const manyGames = new Set(sessions.map(titleOf)).size > 1;
  const names = sessions.map((session) => (manyGames ? `${titleOf(session)} · ` : '') + engineOf(session));
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${sessions[i].id.slice(0, 4)}`));
}

function ageOf({create_time: created}) {
  const seconds = (Date.now() - Date.parse(created)) / 1000;
  const [unit, length] = [['d', 86400], ['h', 3600], ['min', 60]].find(([, least]) => seconds >= least) ?? [];
  return unit ? `${Math.floor(seconds / length)} ${unit} ago` : 'just now';
}

const brief = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 2});
const rateOf = ({rounds, elapsed_seconds: seconds}) => `${brief.format(seconds > 0 ? rounds / seconds : 0)} rounds/s`;

function newRow(id) {
  const box = element('input', {type: 'checkbox', title: 'Show on the charts', ariaLabel: 'Show on the charts'});
  box.onchange = () => {
    const others = readAddress().ids.filter((other) => other !== id && sessionIds([other]).length);
    const ids = box.checked ? [...others, id] : others;
    if (ids.length) location.hash = addressOf(ids);
  };
  const row = element('div', {}, box, element('a', {}, element('span'), element('b'), element('small')));
  row.dataset.id = id;
  return row;
}

// Updates the list of sessions. Rows are reused and not made again, so that a click is never lost to an update.
export function showList(sessions) {
  const {ids} = readAddress();
  const list = $('sessions');
  const kept = new Map([...list.children].map((row) => [row.dataset.id, row]));
  const rows = sessions.map((session) => {
    const row = kept.get(session.id) ?? newRow(session.id);
    const [box, link] = row.children;
    const place = ids.indexOf(session.id);
    const texts = [titleOf(session), `${engineOf(session)} #${session.id.slice(0, 4)}`,
                   [statusOf(session), `gap ${gapOf(session.result).toExponential(1)}`, rateOf(session.result), ageOf(session)].join(' · ')];
    texts.forEach((text, i) => { if (link.children[i].textContent !== text) link.children[i].textContent = text; });
    link.href = addressOf([session.id]);
    box.checked = place >= 0;
    box.style.accentColor = place >= 0 ? colourAt(place) : '';
    row.classList.toggle('chosen', place === 0);
    return row;
  });
  if (rows.length !== list.children.length || rows.some((row, i) => row !== list.children[i])) list.replaceChildren(...rows);
}
