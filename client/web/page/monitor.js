// The histories of the sessions in the address, on shared charts.
import {amendAddress, readAddress} from './address.js';
import {$, PLAYERS, call, download, element, say} from './api.js';
import {drawCurves} from './charts.js';
import {colourAt, gapOf, namesOf} from './sessions.js';

// With fewer rounds than this there is no curve to see.
const LEAST_ROUNDS = 5;

// Where both players learn, it is the sum of their regrets that bounds the gap.
function total(round, field) {
  const known = PLAYERS.map((player) => round[player]?.[field]).filter((value) => value !== undefined);
  return known.length ? known.reduce((a, b) => a + b) : undefined;
}

const quoted = (text) => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;

export class Monitor {
  constructor() {
    Object.assign(this, {histories: new Map(), shown: [], drawn: ''});
    for (const by of ['round', 'time']) {
      $(`by-${by}`).onclick = () => { amendAddress({by}); this.draw(); };
    }
    $('save-history').onclick = () => download('history.csv', this.csv());
  }

  async update(sessions) {
    const names = namesOf(sessions);
    const histories = await Promise.all(sessions.map((session) => this.historyOf(session)));
    this.histories = new Map(sessions.map(({id}, i) => [id, histories[i]]));
    this.shown = sessions.map(({id}, i) => ({id, name: names[i], colour: colourAt(i), ...histories[i]}));
    this.draw();
  }

  async historyOf({id, result}) {
    const known = this.histories.get(id);
    if (known?.played === result.rounds) return known;
    // An outline always ends with the latest round, which a longer outline may skip. So that round is fetched again.
    const settled = known?.rounds.slice(0, -1) ?? [];
    const {rounds, note} = await call('GetHistory', {id, after_round: settled.at(-1)?.round ?? 0});
    return {played: result.rounds, rounds: [...settled, ...rounds], note};
  }

  draw() {
    const {shown} = this;
    const {by} = readAddress();
    const key = JSON.stringify([by, shown.map(({id, name, played}) => [id, name, played])]);
    if (key === this.drawn) return;
    this.drawn = key;
    const learns = shown.some(({rounds}) => rounds.some((round) => total(round, 'regret') !== undefined));
    const leads = learns || shown.length > 1;
    $('convergence').hidden = !leads && !(shown[0]?.rounds.length >= LEAST_ROUNDS);
    $('convergence').classList.toggle('first', leads);
    $('regret-panel').hidden = !learns;
    if ($('convergence').hidden) return;
    for (const other of ['round', 'time']) $(`by-${other}`).ariaPressed = String(other === by);
    say('history-note', shown.filter(({note}) => note).map(({name, note}) => `${name}: ${note}`).join('\n'));
    $('curves').replaceChildren(...shown.map(({name, colour}) => {
      const entry = element('span', {}, name);
      entry.style.setProperty('--colour', colour);
      return entry;
    }));

    const x = (round) => (by === 'time' ? round.elapsed_seconds : Number(round.round));
    const curves = (...parts) => shown.flatMap(({name, colour, rounds}) => parts.map(([what, read, dashed]) => (
      {label: `${name}: ${what}`, colour, dashed, points: rounds.map((round) => ({x: x(round), y: read(round)}))})));
    const unit = by === 'time' ? 'seconds' : 'round';
    drawCurves('gap', unit, curves(['gap', gapOf], ['proven bound', (round) => round.gap_bound, true]));
    if (learns) {
      drawCurves('regret', unit, curves(['regret', (round) => total(round, 'regret')],
                                        ['proven bound', (round) => total(round, 'regret_bound'), true]));
    }
    drawCurves('bounds', unit, curves(['upper', (round) => round.upper_bound], ['lower', (round) => round.lower_bound]),
               shown[0].rounds.at(-1)?.upper_bound ?? 0);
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
