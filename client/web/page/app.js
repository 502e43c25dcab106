// The page's state: the list of sessions, and the session or the preview on show.
import {AnswerView} from './answer.js';
import {$, acting, call, say} from './api.js';
import {drawCharts, drawSweep} from './charts.js';
import {QuestionForm} from './form.js';
import {NetworkMap} from './map.js';

// In place of a session's id: the form's network is on show, before any solve.
const PREVIEW = 'new';
const map = new NetworkMap();
let form = null;
let shown = null;
let sweep = null;
let listed = '';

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
    meaning: result.report?.meaning ?? '',
    understood: result.report?.understood ?? '',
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

function showPreview() {
  const {graph, file} = form;
  if (!graph) return;
  location.hash = PREVIEW;
  shown = null;
  const find = (option) => form.values(option).map((name) => graph.vertex_labels.indexOf(name)).filter((v) => v >= 0);
  document.body.className = 'previewing';
  $('map-panel').hidden = false;
  $('preview').textContent = `${file.name}: ${graph.num_vertices.toLocaleString('en')} vertices, ` +
      `${graph.tails.length.toLocaleString('en')} ${graph.directed ? 'one-way' : 'two-way'} edges`;
  $('legend').replaceChildren();
  map.show(graph, {layers: [], starts: find('from'), ends: find('to'), onPick: (name) => form.pick(name)});
}

function showSweep(sessions, id) {
  $('sweep-panel').hidden = !sweep?.ids.includes(id);
  if ($('sweep-panel').hidden) return;
  const results = sweep.ids.map((step) => sessions.find((session) => session.id === step)?.result);
  drawSweep(sweep, results.map((result) => result && (result.report.defender_value ?? (result.lower_bound + result.upper_bound) / 2)));
}

async function showSession(id, summary) {
  if (!id || id === PREVIEW) return;
  if (shown?.id !== id) shown = {id, rounds: [], answer: null, seen: ''};
  const view = shown;
  const seen = JSON.stringify(summary ?? Date.now());
  if (view.seen === seen) return;
  const {session, game} = await call('session', {id, sets: view.answer ? '' : '1'});
  view.rounds.push(...(await call('rounds', {id, after: view.rounds.at(-1)?.round ?? 0})).rounds);
  if (view !== shown) return;
  document.body.className = 'answering';
  view.answer ??= new AnswerView(map, game, session);
  view.seen = seen;
  showFacts(session);
  const latest = session.latest_round;
  const ahead = Number(latest?.round) > Number(view.rounds.at(-1)?.round ?? 0);
  drawCharts(ahead ? [...view.rounds, latest] : view.rounds);
  view.answer.draw(session.result);
}

async function poll() {
  try {
    form ??= new QuestionForm((await call('templates')).templates, showPreview, (ids, swept) => {
      sweep = swept;
      location.hash = ids.at(-1);
    });
    const {sessions} = await call('sessions');
    const id = location.hash.slice(1) || sessions[0]?.id;
    if (id && !location.hash) history.replaceState(null, '', `#${id}`);
    showList(sessions);
    await showSession(id, sessions.find((session) => session.id === id));
    showSweep(sessions, id);
    say('trouble', '');
  } catch (error) {
    say('trouble', error.message);
  }
  setTimeout(poll, 300);
}

$('cancel').onclick = acting(() => call('cancel', {id: shown.id}, ''));
$('resume').onsubmit = acting(() => call('resume', {id: shown.id, ...Object.fromEntries(new FormData($('resume')))}, ''));
poll();
