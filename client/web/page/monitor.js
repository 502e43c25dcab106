// The histories of the sessions in the address, on shared charts.
import {amendAddress, readAddress} from './address.js';
import {$, PLAYERS, call, download, element, say} from './api.js';
import {linear, logarithmic, signedLogarithmic} from './axes.js';
import {adjoins} from './feed.js';
import {Plot} from './plot.js';
import {colourAt, gapOf, namesOf, titleOf} from './sessions.js';

// With fewer rounds than this there is no curve to see.
const LEAST_ROUNDS = 5;
// The chart of the bounds spans at most this ratio on each side, so that one exact answer does not squeeze the other runs.
const WIDEST_RATIO = 1e7;
// The bounds of two runs of one game may cross by this share of the value, through rounding.
const ROUNDING = 1e-9;
// A screen shows a frame this often, at 60 Hz.
const FRAME_MS = 16;

// Where both players learn, it is the sum of their regrets that bounds the gap.
function total(round, field) {
  const [row, column] = [round.row?.[field], round.column?.[field]];
  return row === undefined ? column : row + (column ?? 0);
}

// The curves that a run has on each chart, by the id of the chart's canvas. A chart is shown if some run has its first curve.
const CHARTS = {
  'gap': [{name: 'gap', read: gapOf}, {name: 'proven bound', read: (round) => round.gap_bound, dashed: true}],
  'iterate-gap': [{name: 'gap', read: (round) => round.iterate_gap}],
  'average-gap': [{name: 'gap', read: (round) => round.average_gap}],
  'regret': [{name: 'regret', read: (round) => total(round, 'regret')},
             {name: 'proven bound', read: (round) => total(round, 'regret_bound'), dashed: true}],
  'bounds': [{name: 'upper', read: (round) => round.upper_bound}, {name: 'lower', read: (round) => round.lower_bound}],
};

const quoted = (text) => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;

// Returns the best estimate of the value of a run's game: the middle of the tightest bounds of all the `runs` of that game.
// Runs are taken to be of one game if they have one title and their bounds overlap.
function estimateFor(run, runs) {
  const lasts = runs.filter(({title}) => title === run.title).map(({rounds}) => rounds.at(-1));
  const [low, high] = [Math.max(...lasts.map((last) => last.lower_bound)), Math.min(...lasts.map((last) => last.upper_bound))];
  const own = run.rounds.at(-1);
  return low - high <= ROUNDING * Math.max(1, Math.abs(low)) ? (low + high) / 2 : (own.lower_bound + own.upper_bound) / 2;
}

// Returns an axis for the bounds' distances from the value, on which the runs' last and smallest gaps can be seen.
function distanceAxis(runs) {
  const gaps = (index) => runs.map(({rounds}) => gapOf(rounds.at(index))).filter(Number.isFinite);
  const unit = Math.max(Math.min(...gaps(-1)) / 2, Math.max(...gaps(0)) / WIDEST_RATIO);
  return signedLogarithmic(unit > 1e-15 && Number.isFinite(unit) ? unit : 1);
}

export class Monitor {
  constructor() {
    // `notes` maps a session's id to the server's note on the rounds that its history lacks.
    Object.assign(this, {plots: new Map(), notes: new Map(), shown: [], drawn: [], view: {}});
    for (const by of ['round', 'time']) $(`by-${by}`).onclick = () => amendAddress({by, zoom: ''});
    for (const axis of ['x', 'y']) {
      $(`log-${axis}`).onclick = () => amendAddress({[axis]: readAddress()[axis] === 'log' ? 'linear' : 'log'});
    }
    for (const id of Object.keys(CHARTS)) {
      $(`${id}-panel`).querySelector('button').onclick = () => amendAddress({chart: readAddress().chart === id ? '' : id});
    }
    window.addEventListener('keydown', ({key}) => { if (key === 'Escape' && readAddress().chart) amendAddress({chart: ''}); });
    $('reset-zoom').onclick = () => amendAddress({zoom: ''});
    $('to-runs').onclick = () => $('run-tools').scrollIntoView();
    $('save-history').onclick = () => download('history.csv', this.csv());
  }

  // Shows the sessions. `outlines` maps the id of each that is followed to its rounds.
  async update(sessions, outlines) {
    const names = namesOf(sessions);
    this.shown = sessions.map((session, i) => (
      {id: session.id, name: names[i], title: titleOf(session), colour: colourAt(i), rounds: outlines.get(session.id)}))
        .filter(({rounds}) => rounds);
    const {by, x, y, zoom, chart} = readAddress();
    const drawn = [by, x, y, zoom, chart, ...this.shown.flatMap(({name, rounds}) => [name, rounds])];
    if (drawn.length === this.drawn.length && drawn.every((part, i) => part === this.drawn[i])) return;
    if (!zoom || y !== this.view.y) this.plots.forEach((plot) => plot.fitHeights());
    Object.assign(this, {drawn, view: {by, x, y, zoom, chart}});
    this.showNotes();
    await this.draw();
  }

  // The stream does not say why an outline lacks rounds, so GetHistory is asked once about each that does.
  showNotes() {
    for (const {id, rounds} of this.shown) {
      if (this.notes.has(id) || rounds.every((round, i) => adjoins(rounds[i - 1], round))) continue;
      this.notes.set(id, '');
      call('GetHistory', {id}).then(({note}) => { this.notes.set(id, note); this.showNotes(); }, () => this.notes.delete(id));
    }
    say('history-note', this.shown.filter(({id}) => this.notes.get(id)).map(({id, name}) => `${name}: ${this.notes.get(id)}`).join('\n'));
  }

  async draw() {
    const {shown, view} = this;
    const has = (id) => (run) => run.rounds.some((round) => CHARTS[id][0].read(round) !== undefined);
    const available = Object.keys(CHARTS).filter((id) => shown.some(has(id)));
    const leads = available.includes('regret') || shown.length > 1;
    $('convergence').hidden = !available.length || (!leads && shown[0].rounds.length < LEAST_ROUNDS);
    $('convergence').classList.toggle('first', leads);
    if ($('convergence').hidden) return;
    const enlarged = available.includes(view.chart);
    const visible = enlarged ? [view.chart] : available;
    const range = view.zoom.split(',').map(Number);
    const zoom = range.length === 2 && range.every(Number.isFinite) && range[0] >= 0 && range[0] < range[1] ? range : null;
    this.showControls(visible, enlarged, zoom);

    const axis = (kind) => (kind === 'log' ? logarithmic() : linear());
    const position = (round) => (view.by === 'time' ? round.elapsed_seconds : Number(round.round));
    let frameStart = performance.now();
    for (const id of visible) {
      // Many runs take long to draw, so the browser gets a turn between charts to scroll and to answer the pointer.
      if (performance.now() - frameStart > FRAME_MS) {
        await new Promise(requestAnimationFrame);
        frameStart = performance.now();
      }
      const parts = CHARTS[id];
      const sources = shown.filter(has(id));
      // Bounds soon lie too close together for an axis of their own values, so a logarithmic one has their distances from the value.
      const centred = id === 'bounds' && view.y === 'log';
      const runs = sources.map((run) => ({
        name: run.name, colour: run.colour, xs: run.rounds.map(position), values: parts.map(({read}) => run.rounds.map(read)),
        origin: centred ? estimateFor(run, sources) : 0}));
      if (id === 'bounds') {
        const common = runs.every(({origin}) => origin === runs[0].origin);
        $('bounds-origin').textContent = centred ? `less ${common ? Number(runs[0].origin.toPrecision(7)) : "each run's estimate"}` : '';
      }
      this.plotOf(id).draw({runs, parts, zoom, unit: view.by === 'time' ? 'seconds' : 'round', digits: id === 'bounds' ? 8 : 4,
                            x: axis(view.x), y: centred ? distanceAxis(sources) : axis(view.y)});
    }
  }

  plotOf(id) {
    const onZoom = (zoom) => amendAddress({zoom: zoom ? zoom.map((end) => Number(Math.max(0, end).toPrecision(6))).join(',') : ''});
    if (!this.plots.has(id)) this.plots.set(id, new Plot(id, onZoom));
    return this.plots.get(id);
  }

  showControls(visible, enlarged, zoom) {
    const {view} = this;
    const grows = enlarged && !$('convergence').classList.contains('enlarged');
    $('convergence').classList.toggle('enlarged', enlarged);
    for (const id of Object.keys(CHARTS)) {
      $(`${id}-panel`).hidden = !visible.includes(id);
      const button = $(`${id}-panel`).querySelector('button');
      button.title = button.ariaLabel = enlarged ? 'All charts' : 'Full size';
    }
    for (const by of ['round', 'time']) $(`by-${by}`).ariaPressed = String(by === view.by);
    for (const axis of ['x', 'y']) $(`log-${axis}`).ariaPressed = String(view[axis] === 'log');
    $('reset-zoom').disabled = !zoom;
    $('curves').replaceChildren(...this.shown.map(({name, colour}) => {
      const entry = element('span', {className: 'swatch'}, name);
      entry.style.setProperty('--colour', colour);
      return entry;
    }));
    if (grows) $('convergence').scrollIntoView({block: 'nearest'});
  }

  csv() {
    const own = ['round', 'elapsed_seconds', 'method', 'lower_bound', 'upper_bound', 'gap_bound'];
    if (this.shown.some(({rounds}) => rounds.some((round) => 'iterate_gap' in round))) own.push('iterate_gap', 'average_gap');
    const theirs = PLAYERS.flatMap((player) => ['regret', 'regret_bound', 'step_size'].map((field) => [player, field]));
    const lines = this.shown.flatMap(({id, name, rounds}) => rounds.map((round) => (
      [id, quoted(name), ...own.map((field) => round[field]), ...theirs.map(([player, field]) => round[player]?.[field])])));
    return [['session', 'name', ...own, ...theirs.map((pair) => pair.join('_'))], ...lines].map((cells) => `${cells.join(',')}\r\n`).join('');
  }
}
