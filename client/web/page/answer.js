// One session's answer: the map, each player's most used elements, plans and downloads.
import {$, COLOURS, PLAYERS, acting, call, download, element} from './api.js';
import {behaviourRows} from './behaviour.js';
import {describe, layersOf, networkOf} from './network.js';

const MOST_LISTED = 100;
const capital = (text) => text[0].toUpperCase() + text.slice(1);

export class AnswerView {
  constructor(map, game, {id, result: {report}}) {
    const names = Object.fromEntries(PLAYERS.map((player) => [player, capital(report?.[`${player}_player`] || `${player} player`)]));
    Object.assign(this, {map, game, id, names, network: networkOf(game), plans: null, day: 0, round: null});
    this.planner = report?.planner === 'PLAYER_COLUMN' ? 'column' : 'row';
    for (const player of PLAYERS) {
      const pays = (player === 'row') !== game.row_maximizes;
      $(player).querySelector('h3').textContent = `${names[player]}${report?.meaning ? '' : pays ? ' pays' : ' gains'} · ${describe(game[player])}`;
      $(player).classList.toggle('tree', 'sequence_form' in game[player]);
      $(player).style.order = player === this.planner ? 0 : 1;
    }
    $('draw').onsubmit = acting(() => this.drawPlans());
    $('earlier').onclick = () => this.step(-1);
    $('later').onclick = () => this.step(1);
    $('overall').onclick = () => { this.plans = null; this.draw(this.result); };
    $('save-rota').onclick = () => download('plans.csv', this.rota);
    const formats = {csv: true, graphml: this.network, geojson: this.network?.graph.x.length};
    $('downloads').replaceChildren(...Object.keys(formats).filter((format) => formats[format]).map((format) => {
      const name = `answer.${format}`;
      return element('button', {onclick: acting(async () => download(name, await call('download', {id, name})))}, name);
    }));
  }

  async drawPlans() {
    const {plans, rota} = await call('plans', {id: this.id, count: $('draw').elements.count.value, player: this.planner}, '');
    Object.assign(this, {plans, rota, day: 0});
    this.draw(this.result);
  }

  step(days) {
    const count = this.plans.row.strategies.length;
    this.day = (this.day + days + count) % count;
    this.draw(this.result);
  }

  // Shows what was played in a round, or with null the answer again.
  showRound(round) {
    if (round === this.round) return;
    Object.assign(this, {round, plans: null});
    this.draw(this.result, true);
  }

  // The round's iterate or the day's plan, if one is on show, and otherwise the mixed strategy.
  amountsOf(player) {
    if (!this.plans && this.round?.[player]?.iterate.length) return this.round[player].iterate;
    const {marginals} = this.result[player];
    // In a security game the attacker's marginals only prove the bound. The attack itself goes to one target.
    const attacked = player === 'column' ? this.game.column.labels.indexOf(this.result.report?.attacked_target) : -1;
    if (attacked >= 0) return marginals.map((_, e) => Number(e === attacked));
    if (!this.plans) return marginals;
    const {elements, amounts} = this.plans[player].strategies[this.day];
    const plan = new Float64Array(marginals.length);
    elements.forEach((e, i) => { plan[e] = amounts[i] ?? 1; });
    return plan;
  }

  draw(result, keepsView = Boolean(this.plans || this.round)) {
    this.result = result;
    $('stepper').hidden = !this.plans;
    if (this.plans) $('day').textContent = `Day ${this.day + 1} of ${this.plans.row.strategies.length}`;
    for (const player of PLAYERS) this.list(player);
    $('map-panel').hidden = !this.network;
    if (!this.network) return;
    const layers = layersOf(this.network, (player) => this.amountsOf(player));
    for (const layer of layers) layer.marked = 'k_set' in this.game[layer.player] || 'simplex' in this.game[layer.player];
    $('legend').replaceChildren(...layers.map(({player}) => element('span', {className: player}, this.names[player])));
    this.map.show(this.network.graph, {...this.network, layers, names: this.names, keepsView});
  }

  list(player) {
    const list = $(player).querySelector('ol');
    const route = this.plans?.[player].strategies[this.day].route;
    if (route) return list.replaceChildren(element('p', {}, route));
    if (this.game[player].sequence_form) {
      const avoided = this.round ? [] : this.result[player].avoided_sets;
      return list.replaceChildren(...behaviourRows(this.game[player].sequence_form, this.amountsOf(player), avoided,
                                                   COLOURS[player], Boolean(this.plans)));
    }
    // Elements that the game gives one name, as Blotto does, are shown as one.
    const totals = new Map();
    this.amountsOf(player).forEach((amount, e) => {
      if (Math.abs(amount) < 1e-6) return;
      const set = this.game[player];
      const label = set.labels[e];
      const key = set.path?.graph.edge_labels.length ? label : e;
      totals.set(key, [label, amount + (totals.get(key)?.[1] ?? 0)]);
    });
    const used = [...totals.values()].filter(([, amount]) => Math.abs(amount) >= 5e-4)
        .sort(([, a], [, b]) => Math.round(1e3 * b) - Math.round(1e3 * a)).slice(0, MOST_LISTED);
    const largest = Math.max(...used.map(([, amount]) => Math.abs(amount)));
    list.replaceChildren(...used.map(([label, amount]) => {
      const bar = element('i');
      Object.assign(bar.style, {width: `${100 * Math.abs(amount) / largest}%`, background: COLOURS[player]});
      return element('li', {}, element('span', {title: label}, label), bar, element('b', {}, amount.toFixed(3)));
    }));
  }
}
