// The page's state: the list, the form, and the session on show. Users' text is
// only ever set as textContent.
import {drawCharts} from './charts.js';
import {StrategyView} from './strategy.js';

const $ = (id) => document.getElementById(id);
let file = null;
let shown = null;
let listed = '';

async function call(action, parameters = {}, body = undefined) {
  const response = await fetch(`api/${action}?${new URLSearchParams(parameters)}`, {
    method: body === undefined ? 'GET' : 'POST',
    headers: {'X-Saddle': '1', 'Content-Type': 'application/octet-stream'},
    body,
  }).catch(() => { throw new Error('The page has lost saddle ui. Is it still running?'); });
  const answer = await response.json().catch(() => ({error: `The request failed: ${response.statusText}.`}));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

function say(id, text, error = false) {
  $(id).textContent = text;
  $(id).hidden = !text;
  $(id).classList.toggle('error', error);
}

function statusOf(session) {
  const name = session.state === 'STATE_FINISHED' ? session.result.status : session.state;
  return name.replace(/^[A-Z]+_/, '').replace('_', ' ').toLowerCase();
}

const titleOf = (session) => session.title || `${session.row?.family} against ${session.column?.family}`;

// With the digits that the bounds settle, and one more.
function digits(value, {lower_bound: low, upper_bound: high}) {
  const settled = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return String(Number(value.toPrecision(Math.min(9, Math.max(3, Math.ceil(settled || 0) + 1)))));
}
const valueOf = (result) => digits((result.lower_bound + result.upper_bound) / 2, result);

function showList(sessions) {
  const rows = sessions.map((s) => [s.id, titleOf(s), `${statusOf(s)} · value ${valueOf(s.result)}`]);
  const key = JSON.stringify([rows, location.hash]);
  if (key === listed) return;
  listed = key;
  $('sessions').replaceChildren(...rows.map(([id, title, detail]) => {
    const link = Object.assign(document.createElement('a'), {href: `#${id}`});
    link.classList.toggle('chosen', location.hash === `#${id}`);
    link.append(Object.assign(document.createElement('span'), {textContent: title}),
                Object.assign(document.createElement('small'), {textContent: detail}));
    return link;
  }));
}

function showFacts(session) {
  const {result} = session;
  const status = statusOf(session);
  const facts = {
    title: titleOf(session),
    status,
    engine: [...new Set([result.engine, result.method, result.error])].filter(Boolean).join(' · '),
    value: valueOf(result),
    range: `${digits(result.lower_bound, result)} to ${digits(result.upper_bound, result)}`,
    'gap-now': (result.upper_bound - result.lower_bound).toExponential(1),
    rounds: Number(result.rounds).toLocaleString('en'),
    seconds: `${result.elapsed_seconds.toPrecision(3)} s`,
  };
  for (const [id, text] of Object.entries(facts)) $(id).textContent = text;
  $('status').className = `badge ${status}`;
  $('cancel').hidden = session.state === 'STATE_FINISHED';
  $('resume').hidden = !$('cancel').hidden;
}

async function showSession(id, summary) {
  $('empty').hidden = Boolean(id);
  if (shown?.id !== id) shown = {id, rounds: [], views: null, seen: ''};
  const view = shown;
  $('session').hidden = !view.views;
  const seen = JSON.stringify(summary ?? Date.now());
  if (!id || view.seen === seen) return;
  const {session, game} = await call('session', {id, sets: view.views ? '' : '1'});
  view.rounds.push(...(await call('rounds', {id, after: view.rounds.at(-1)?.round ?? 0})).rounds);
  $('session').hidden = false;
  view.views ??= ['row', 'column'].map((player) => new StrategyView($(player), game, player));
  view.seen = seen;
  showFacts(session);
  const latest = session.latest_round;
  const ahead = Number(latest?.round) > Number(view.rounds.at(-1)?.round ?? 0);
  drawCharts(ahead ? [...view.rounds, latest] : view.rounds);
  for (const strategy of view.views) strategy.draw(session.result);
}

async function poll() {
  try {
    const {sessions} = await call('sessions');
    const id = location.hash.slice(1) || sessions[0]?.id;
    if (id && !location.hash) history.replaceState(null, '', `#${id}`);
    showList(sessions);
    await showSession(id, sessions.find((session) => session.id === id));
    say('trouble', '');
  } catch (error) {
    say('trouble', error.message);
  }
  setTimeout(poll, 300);
}

function choose(chosen) {
  if (!chosen) return;
  file = chosen;
  $('file-name').textContent = file.name;
  $('solve').disabled = false;
}

function showTemplate() {
  for (const label of document.querySelectorAll('[data-for]')) {
    label.hidden = label.control.disabled = !label.dataset.for.split(' ').includes($('new').elements.as.value);
  }
}

const fields = (form) => Object.fromEntries(new FormData(form));
const acting = (action) => (event) => {
  event.preventDefault();
  say('message', '');
  action().catch((error) => say('message', error.message, true));
};

$('new').onsubmit = acting(async () => {
  const {id, notes} = await call('submit', {name: file.name, ...fields($('new'))}, file);
  say('message', notes.join('\n'));
  location.hash = id;
});
$('cancel').onclick = acting(() => call('cancel', {id: shown.id}, ''));
$('resume').onsubmit = acting(() => call('resume', {id: shown.id, ...fields($('resume'))}, ''));
$('file').onchange = () => choose($('file').files[0]);
$('new').elements.as.onchange = showTemplate;
for (const type of ['dragover', 'dragleave', 'drop']) {
  window.addEventListener(type, (event) => {
    event.preventDefault();
    $('drop').classList.toggle('over', type === 'dragover');
    if (type === 'drop') choose(event.dataTransfer.files[0]);
  });
}
window.addEventListener('resize', () => { if (shown) shown.seen = ''; });
showTemplate();
poll();
