// One session's answer: the map, each player's most used elements, plans and downloads.
import {$, COLOURS, PLAYERS, acting, call, capital, download, element} from './api.js';
import {behaviourRows} from './behaviour.js';
import {Comparison} from './compare.js';
import {describe, layersOf, movedTo, networkOf} from './network.js';
import {fillReport} from './report.js';
import {Rota} from './rota.js';
import {colourAt} from './sessions.js';
import {coverOf, progressOf, timeText, walkText} from './walks.js';

const MOST_LISTED = 100;

// Each label's amount. Elements that the game gives one name, as Blotto does, are shown as one.
function totalsOf(set, marginals) {
  const labels = set.walks?.graph.vertex_labels ?? set.labels;
  const amounts = set.walks ? coverOf(set.walks, marginals) : marginals.slice(0, marginals.length - (set.integer_program?.implied ?? 0));
  const totals = new Map();
  amounts.forEach((amount, e) => {
    const label = labels[e] ?? String(e);
    totals.set(label, amount + (totals.get(label) ?? 0));
  });
  return totals;
}

export class AnswerView {
  constructor(map, game, session, templates) {
    const {id, result: {report}} = session;
    const names = Object.fromEntries(PLAYERS.map((player) => [player, capital(report?.[`${player}_player`] || `${player} player`)]));
    Object.assign(this, {map, game, names, network: networkOf(game), round: null});
    this.planner = report?.planner === 'PLAYER_COLUMN' ? 'column' : 'row';
    this.rota = new Rota(session, this.planner, () => { $('step').value = $('step').max; this.draw(this.result, true); });
    this.comparison = new Comparison(this, session, templates);
    for (const player of PLAYERS) {
      const pays = (player === 'row') !== game.row_maximizes;
      $(player).querySelector('h3').textContent = `${names[player]}${report?.meaning ? '' : pays ? ' pays' : ' gains'} · ${describe(game[player])}`;
      $(player).classList.toggle('tree', 'sequence_form' in game[player]);
      $(player).style.order = player === this.planner ? 0 : 1;
      $(player).hidden = Boolean(report?.one_sided) && player !== this.planner;
    }
    $('step').value = $('step').max = (game.row.walks?.steps ?? 1) - 1;
    $('step').oninput = () => this.draw(this.result, true);
    $('print').onclick = acting(async () => {
      if (!this.rota.drawn) await this.rota.draw();
      fillReport(this);
      await $('report').querySelector('img')?.decode();
      print();
    });
    window.onbeforeprint = () => fillReport(this);
    const formats = {csv: true, graphml: this.network, geojson: this.network?.graph.x.length};
    $('downloads').replaceChildren(...Object.keys(formats).filter((format) => formats[format]).map((format) => {
      const name = `answer.${format}`;
      return element('button', {onclick: acting(async () => download(name, await call('download', {id, name})))}, name);
    }));
  }

  // Shows what was played in a round, or with null the answer again.
  showRound(round) {
    if (round === this.round) return;
    this.round = round;
    this.rota.show(null);
  }

  // The day's plan or the round's iterate, if one is on show, and otherwise the mixed strategy.
  amountsOf(player) {
    const day = this.rota.planOf(player);
    if (!day && this.round?.[player]?.iterate.length) return this.round[player].iterate;
    const {marginals} = this.result[player];
    // In a security game the attacker's marginals only prove the bound. The attack itself goes to one target.
    const attacked = player === 'column' ? this.game.column.labels.indexOf(this.result.report?.attacked_target) : -1;
    if (attacked >= 0) return marginals.map((_, e) => Number(e === attacked));
    if (!day) return marginals;
    const plan = new Float64Array(marginals.length);
    day.elements.forEach((e, i) => { plan[e] = day.amounts[i] ?? 1; });
    return plan;
  }

  // What is compared with the answer, unless a day or a round is on show.
  get other() { return this.rota.day === null && !this.round ? this.comparison.other : null; }

  draw(result, keepsView = Boolean(this.round)) {
    this.result = result;
    this.rota.showControls();
    for (const player of PLAYERS) this.list(player);
    const walks = this.network && this.rota.planOf('row')?.walks;
    $('steps').hidden = !walks?.length;
    $('map-panel').hidden = !this.network;
    $('invented').hidden = true;
    if (!this.network) return;
    const scene = walks?.length ? this.walkScene(walks) : this.overallScene();
    $('legend').replaceChildren(...scene.legend.map(([text, colour]) => {
      const entry = element('span', {}, text);
      entry.style.background = colour;
      return entry;
    }));
    const onPick = $('what-if').hidden ? null : (name) => { $('what-if').elements.place.value = name; };
    this.map.show(this.network.graph, {...this.network, ...scene, names: this.names, keepsView, onPick, picksRoads: true});
  }

  overallScene() {
    const {network, other, planner, names} = this;
    const best = layersOf(network, (player) => this.amountsOf(player));
    const legend = best.map(({player}) => [names[player], COLOURS[player]]);
    if (!other) return {layers: best, legend};
    const changed = networkOf(other.game);
    const {layers, closed} = movedTo(network.graph, changed.graph, layersOf(changed, (player) => other.marginals[player]));
    return {layers, closed, before: best.find(({player}) => player === planner),
            legend: [...legend.map(([name, colour]) => [`${other.name}: ${name.toLowerCase()}`, colour]), ['○ The best plan as it was', '']]};
  }

  // A day's walks, as far as the slider's step.
  walkScene(walks) {
    const step = Number($('step').value);
    const length = this.game.layout.step_length || 1;
    $('step-name').textContent = `Time ${timeText(step * length)} of ${timeText($('step').max * length)}`;
    const guards = walks.map((walk, i) => (
      {...progressOf(walk, step, length), whole: walk.stops.flatMap(({roads}) => roads), colour: colourAt(i), name: String(i + 1)}));
    return {layers: [], guards, legend: guards.slice(0, 12).map(({name, colour}) => [`Guard ${name}`, colour])};
  }

  // The legend in words, for a report that may be printed without colours.
  mapKey() {
    const parts = layersOf(this.network, (player) => this.amountsOf(player)).map(({player, vertices, marked, ring}) => (
      `${this.names[player]}: ${ring ? 'rings' : vertices || marked ? 'dots' : 'lines'}`));
    return `${parts.join('. ')}. A percentage is how often a place is ${this.game.row.walks ? 'covered in time' : 'used'}.`;
  }

  list(player) {
    const list = $(player).querySelector('ol');
    const set = this.game[player];
    const day = this.rota.planOf(player);
    if (day?.route) return list.replaceChildren(element('p', {}, day.route));
    if (day?.walks.length && this.network) {
      return list.replaceChildren(...day.walks.map((walk, i) => element('p', {}, `Guard ${i + 1}: ${walkText(walk, this.network.graph)}`)));
    }
    if (set.sequence_form) {
      const avoided = this.round ? [] : this.result[player].avoided_sets;
      return list.replaceChildren(...behaviourRows(set.sequence_form, this.amountsOf(player), avoided, COLOURS[player], Boolean(day)));
    }
    const best = totalsOf(set, this.amountsOf(player));
    const shown = this.other ? totalsOf(this.other.game[player], this.other.marginals[player]) : best;
    const ratings = day || this.round || this.other ? [] : this.result[player].ratings;
    const rated = new Map(ratings.map((rating, e) => [set.labels[e], rating]));
    const used = [...best].map(([label, before]) => ({label, before, amount: shown.get(label) ?? 0}))
        .filter(({before, amount}) => rated.size || Math.max(Math.abs(before), Math.abs(amount)) >= 5e-4)
        .sort((a, b) => Math.round(1e3 * b.amount) - Math.round(1e3 * a.amount)).slice(0, MOST_LISTED);
    const largest = Math.max(...used.map(({amount}) => Math.abs(amount)));
    list.replaceChildren(...used.map(({label, before, amount}) => {
      const bar = element('i');
      Object.assign(bar.style, {width: `${100 * Math.abs(amount) / largest}%`, background: COLOURS[player]});
      const figure = (this.other ? `${before.toFixed(3)} → ` : '') + amount.toFixed(3) +
          (rated.size ? `, rated ${rated.get(label).toFixed(3)}` : '');
      return element('li', {}, element('span', {title: label}, label), bar, element('b', {}, figure));
    }));
  }
}
