// The page's state: the list of sessions, and the session or the preview on show.
import {EXAMPLES, PREVIEW, addressOf, amendAddress, readAddress, sessionIds} from './address.js';
import {AnswerView} from './answer.js';
import {$, MOST_LINES, acting, call, capital, inFormWords, newRequestId, say, stoppingIn} from './api.js';
import {drawSweep} from './charts.js';
import {Feed} from './feed.js';
import {QuestionForm} from './form.js';
import {NetworkMap} from './map.js';
import {Monitor} from './monitor.js';
import {showExamples, showReading} from './preview.js';
import {Replay} from './replay.js';
import {RunTable} from './runs.js';
import {engineOf, gapOf, statusOf, titleOf} from './sessions.js';

// A call that failed is made again after this long.
const RETRY_MS = 2000;

const map = new NetworkMap();
const monitor = new Monitor();
const runs = new RunTable();
const feed = new Feed(refresh);
let form = null;
let shown = null;
// The steps of the sweep as they were last drawn, in JSON.
let sweepDrawn = '';

function showFacts(session) {
  const {result} = session;
  const {figures} = result;
  const {headline, findings = [], meaning = '', understood = ''} = result.report ?? {};
  const status = statusOf(session);
  const fewer = figures.plans ? [`${capital(figures.plans)}.`] : [];
  const facts = {
    title: [session.options?.label, titleOf(session)].filter(Boolean).join(' · '),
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
  // The figures are unfolded if there is no headline, if the solve has not converged, or if the user chose the engine.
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

async function showSweep(sessions, id) {
  const [name, first, ...ids] = readAddress().sweep.split(',');
  $('sweep-panel').hidden = !ids.includes(id);
  if ($('sweep-panel').hidden) return;
  const steps = ids.map((step, i) => ({id: step, count: Number(first) + i, result: sessions.find((session) => session.id === step)?.result}))
      .filter(({result}) => result);
  if (JSON.stringify(steps) === sweepDrawn) return;
  const answers = steps.map(({count, result}) => ({label: `${name} ${count}`, result}));
  const {table, text} = await call('CompareAnswers', {comparison: 'COMPARISON_SWEEP', answers});
  $('sweep-meaning').textContent = inFormWords(text);
  drawSweep(name, steps, table);
  sweepDrawn = JSON.stringify(steps);
}

async function showSession(listed) {
  const {id} = listed;
  if (shown?.id !== id) {
    shown?.replay?.stop();
    shown = {id, seen: ''};
  }
  const view = shown;
  const seen = JSON.stringify(listed);
  if (view.seen === seen) return;
  // A result has its headline only along with its strategies.
  const [{session}, description] = await Promise.all([
    call('GetSession', {id, include_strategies: true}),
    call('DescribeAnswer', {answer: {session_id: id}, top: MOST_LINES, include_network: true, omit_graph: Boolean(view.answer)}),
  ]);
  if (view !== shown) return;
  document.body.className = 'answering';
  view.answer ??= new AnswerView(map, session, description, form.templates);
  view.replay ??= new Replay(id, (sides) => view.answer.showRound(sides));
  view.seen = seen;
  showFacts(session);
  view.answer.draw(description.sides);
  await view.replay.update(session);
}

// Returns a function that asks for `show` to be run. Requests that come while it runs are merged into one more run, so a
// slow page skips news and never falls behind. An error is shown in the element `troubleId`, and `show` is tried again.
function merging(troubleId, show) {
  let [running, wanted, retry] = [false, false, 0];
  return async function request() {
    wanted = true;
    if (running) return;
    running = true;
    clearTimeout(retry);
    while (wanted) {
      await new Promise(requestAnimationFrame);
      wanted = false;
      const trouble = await show().then(() => '', (error) => error.message);
      // While the stream is broken, its own message says why calls fail.
      say(troubleId, feed.trouble ? '' : trouble);
      if (trouble && !wanted) retry = setTimeout(request, RETRY_MS);
    }
    running = false;
  };
}

const chosenSessions = () => Promise.all(sessionIds(readAddress().ids).map((id) => feed.find(id)));

// The table and the charts are drawn from the stream, so they do not wait for the calls that an answer needs.
const refreshRuns = merging('trouble', async () => {
  if (feed.sessions.length && !readAddress().ids.length) amendAddress({ids: [feed.sessions[0].id]});
  feed.follow(sessionIds(readAddress().ids));
  say('offline', feed.trouble);
  runs.show(feed.sessions);
  // If a session cannot be found, refreshAnswer says so.
  const chosen = await chosenSessions().catch(() => []);
  await monitor.update(chosen, feed.outlines);
});

const refreshAnswer = merging('answer-trouble', async () => {
  if (!form) {
    form = new QuestionForm(await call('ListTemplates'), showPreview, (ids, sweep) => {
      location.hash = addressOf(sweep ? ids.slice(-1) : ids, {sweep});
      scrollTo(0, 0);
    });
    showExamples(form.templates, (template) => form.solveExample(template));
  }
  const chosen = await chosenSessions();
  if (readAddress().ids[0] === EXAMPLES) leaveSession('');
  if (chosen.length && chosen[0].id === readAddress().ids[0]) {
    await showSession(chosen[0]);
    await shown?.answer?.comparison.update(feed.sessions);
  }
  await showSweep([...feed.sessions, ...chosen], chosen[0]?.id);
});

function refresh() {
  refreshRuns();
  refreshAnswer();
}

$('cancel').onclick = acting(() => call('CancelSession', {id: shown.id}));
$('resume').onsubmit = acting(async () => call('ResumeSession', {id: shown.id, ...stoppingIn($('resume')), request_id: newRequestId()}));
window.onhashchange = refresh;
refresh();
