// The page's state: the list of sessions, and the session or the preview on show.
import {amendAddress, readAddress} from './address.js';
import {AnswerView} from './answer.js';
import {$, acting, call, say} from './api.js';
import {drawSweep} from './charts.js';
import {QuestionForm} from './form.js';
import {NetworkMap} from './map.js';
import {Monitor} from './monitor.js';
import {Replay} from './replay.js';
import {engineOf, gapOf, showList, statusOf, titleOf} from './sessions.js';

// In place of a session's id: the form's network is on show, before any solve.
const PREVIEW = 'new';
const map = new NetworkMap();
const monitor = new Monitor();
let form = null;
let shown = null;
let sweep = null;

// With the digits that the bounds settle, and one more.
function digits(value, {lower_bound: low, upper_bound: high}) {
  const settled = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return String(Number(value.toPrecision(Math.min(9, Math.max(3, Math.ceil(settled || 0) + 1)))));
}
const valueOf = (result) => digits((result.lower_bound + result.upper_bound) / 2, result);

function showFacts(session) {
  const {result} = session;
  const status = statusOf(session);
  const capture = Math.floor(1e4 * (result.report?.capture_chance ?? 0) + 1e-2) / 100;
  const facts = {
    title: titleOf(session),
    status,
    meaning: (result.report?.meaning ?? '') + (capture ? ` These plans catch at least ${capture}% of trips.` : ''),
    understood: result.report?.understood ?? '',
    engine: [engineOf(session), result.method !== result.engine && result.method, result.error].filter(Boolean).join(' · '),
    value: valueOf(result),
    range: `${digits(result.lower_bound, result)} to ${digits(result.upper_bound, result)}`,
    'gap-now': gapOf(result).toExponential(1),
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
  shown?.replay?.stop();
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

async function showSession(summary) {
  const {id} = summary;
  if (shown?.id !== id) {
    shown?.replay?.stop();
    shown = {id, seen: ''};
  }
  const view = shown;
  const seen = JSON.stringify(summary);
  if (view.seen === seen) return;
  const {session, game} = await call('session', {id, sets: view.answer ? '' : '1'});
  if (view !== shown) return;
  document.body.className = 'answering';
  view.answer ??= new AnswerView(map, game, session);
  view.replay ??= new Replay(id, (round) => view.answer.showRound(round));
  view.seen = seen;
  showFacts(session);
  view.answer.draw(session.result);
  await view.replay.update(session);
}

async function poll() {
  try {
    form ??= new QuestionForm(await call('templates'), showPreview, (ids, swept) => {
      sweep = swept;
      location.hash = swept ? ids.at(-1) : ids.join(',');
    });
    const {sessions} = await call('sessions');
    if (sessions.length && !readAddress().ids.length) amendAddress({ids: [sessions[0].id]});
    showList(sessions);
    // The list has only the newest sessions.
    const chosen = await Promise.all(readAddress().ids.filter((id) => id !== PREVIEW).map(
        async (id) => sessions.find((session) => session.id === id) ?? (await call('session', {id})).session));
    if (chosen.length) {
      await showSession(chosen[0]);
      await monitor.update(chosen);
    }
    showSweep(sessions, chosen[0]?.id);
    say('trouble', '');
  } catch (error) {
    say('trouble', error.message);
  }
  setTimeout(poll, 300);
}

$('cancel').onclick = acting(() => call('cancel', {id: shown.id}, ''));
$('resume').onsubmit = acting(() => call('resume', {id: shown.id, ...Object.fromEntries(new FormData($('resume')))}, ''));
poll();
