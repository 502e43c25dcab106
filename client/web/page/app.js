// The page's state: the list of sessions, and the session or the preview on show.
import {EXAMPLES, PREVIEW, addressOf, amendAddress, readAddress, sessionIds} from './address.js';
import {AnswerView} from './answer.js';
import {$, acting, call, capital, inFormWords, say} from './api.js';
import {drawSweep} from './charts.js';
import {QuestionForm} from './form.js';
import {NetworkMap} from './map.js';
import {Monitor} from './monitor.js';
import {showExamples, showReading} from './preview.js';
import {Replay} from './replay.js';
import {engineOf, gapOf, showList, statusOf, titleOf} from './sessions.js';

const POLL_MS = 300;

const map = new NetworkMap();
const monitor = new Monitor();
let form = null;
let shown = null;

function showFacts(session) {
  const {result} = session;
  const {headline, findings = [], meaning = '', understood = ''} = result.report ?? {};
  const status = statusOf(session);
  const {figures} = result;
  const fewer = figures.plans ? [`${capital(figures.plans)}.`] : [];
  const facts = {
    title: titleOf(session),
    headline: headline || `The value of the game is ${figures.value}.`,
    findings: [...findings, ...fewer].join(' '),
    status,
    meaning: inFormWords(meaning),
    understood,
    engine: [engineOf(session), result.method !== result.engine && result.method, result.error].filter(Boolean).join(' · '),
    value: figures.value,
    range: figures.bounds,
    'gap-now': gapOf(figures).toExponential(1),
    rounds: Number(result.rounds).toLocaleString('en'),
    seconds: `${result.elapsed_seconds.toPrecision(3)} s`,
  };
  for (const [id, text] of Object.entries(facts)) $(id).textContent = text;
  // The figures lead when there is no sentence, or when they have not settled.
  const leads = !headline || status !== 'converged' || result.engine !== 'auto';
  if (leads !== shown.leads) $('figures').open = shown.leads = leads;
  $('status').className = `badge ${status}`;
  $('cancel').hidden = session.state === 'STATE_FINISHED';
  $('resume').hidden = !$('cancel').hidden;
}

function leaveSession(mode) {
  shown?.replay?.stop();
  shown = null;
  document.body.className = mode;
}

function showPreview() {
  if (!form.found) return;
  location.hash = PREVIEW;
  leaveSession('previewing');
  showReading(form, map);
}

// What a security game's plan earns the defender is known exactly, once the session has finished.
function defenceOf(result) {
  const earned = result?.report.defender_value;
  return earned === undefined ? undefined : {lower_bound: earned, upper_bound: earned, value: String(Number(earned.toPrecision(12)))};
}

function showSweep(sessions, id) {
  const [name, first, ...ids] = readAddress().sweep.split(',');
  $('sweep-panel').hidden = !ids.includes(id);
  if ($('sweep-panel').hidden) return;
  const results = ids.map((step) => sessions.find((session) => session.id === step)?.result);
  const {template_name: template, meaning = ''} = results.find(Boolean)?.report ?? {};
  const defends = template === 'security';
  // A template's meaning begins "The value is the ...", and its first clause names the axis.
  const measure = defends ? "defender's payoff" : meaning.match(/^The value is (?:the )?([^,.:]+)/)?.[1];
  drawSweep({name, first: Number(first), ids}, results.map((result) => (defends ? defenceOf(result) : result?.figures)),
            capital(measure ?? 'value of the game'));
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
  view.answer ??= new AnswerView(map, game, session, form.templates);
  view.replay ??= new Replay(id, (round) => view.answer.showRound(round));
  view.seen = seen;
  showFacts(session);
  view.answer.draw(session.result);
  await view.replay.update(session);
}

async function refresh() {
  try {
    if (!form) {
      form = new QuestionForm(await call('templates'), showPreview, (ids, sweep) => {
        location.hash = addressOf(sweep ? ids.slice(-1) : ids, {sweep});
        scrollTo(0, 0);
      });
      showExamples(form.templates, (template) => form.solveExample(template));
    }
    const {sessions} = await call('sessions');
    if (sessions.length && !readAddress().ids.length) amendAddress({ids: [sessions[0].id]});
    showList(sessions);
    // The list has only the newest sessions.
    const chosen = await Promise.all(sessionIds(readAddress().ids).map(
        async (id) => sessions.find((session) => session.id === id) ?? (await call('session', {id})).session));
    if (readAddress().ids[0] === EXAMPLES) leaveSession('');
    if (chosen.length) {
      await showSession(chosen[0]);
      await shown?.answer?.comparison.update(sessions);
      await monitor.update(chosen);
    }
    showSweep(sessions, chosen[0]?.id);
    say('trouble', '');
  } catch (error) {
    say('trouble', error.message);
  }
}

// Refreshes the page for ever. A change of the address is followed at once, and anything else within POLL_MS.
async function keepRefreshing() {
  for (;;) {
    const moved = new Promise((resolve) => { window.onhashchange = resolve; });
    await refresh();
    await Promise.race([moved, new Promise((resolve) => { setTimeout(resolve, POLL_MS); })]);
  }
}

$('cancel').onclick = acting(() => call('cancel', {id: shown.id}, ''));
$('resume').onsubmit = acting(() => call('resume', {id: shown.id, ...Object.fromEntries(new FormData($('resume')))}, ''));
keepRefreshing();
