// One session's answer, as DescribeAnswer gives it: the map, each player's table, plans and downloads.
import {$, COLOURS, acting, capital, element, exportButton, playerOf} from './api.js';
import {Comparison} from './compare.js';
import {amountRows, changeRows, choiceRows} from './lines.js';
import {layersOf, progressOf} from './network.js';
import {fillReport} from './report.js';
import {Rota} from './rota.js';
import {colourAt} from './sessions.js';

// The legend names this many tracks at most, so that it leaves room for the map.
const MOST_IN_LEGEND = 12;

const timeText = (time) => String(Number(time.toPrecision(6)));

export class AnswerView {
  // `description` is the first DescribeAnswerResponse for the session. Only that one has the network's graph.
  constructor(map, session, description, templates) {
    const {network, sides, formats, meaning} = description;
    const names = Object.fromEntries(sides.map((side) => [playerOf(side), capital(side.name)]));
    Object.assign(this, {map, network, names, planner: playerOf(sides[0]), round: null});
    // The circles of a question are known only in the tab that asked it.
    this.circles = JSON.parse(sessionStorage.getItem(`circles ${session.id}`)) ?? [];
    this.unit = /in minutes/.test(meaning) ? ' minutes' : '';
    this.rota = new Rota(session.id, description, () => { this.step = Infinity; this.draw(this.sides, true); });
    this.comparison = new Comparison(this, session, templates);
    sides.forEach((side, order) => {
      const panel = $(playerOf(side));
      panel.querySelector('h3').textContent = `${capital(side.name)}${meaning ? '' : side.gains ? ' gains' : ' pays'} · ${side.choice}`;
      panel.classList.toggle('tree', side.kind === 'LINE_KIND_CHOICE');
      panel.style.order = order;
      panel.hidden = Boolean(session.result.report?.one_sided) && order > 0;
    });
    // A day's tracks are drawn up to this step, or to their end.
    this.step = Infinity;
    $('step').oninput = () => { this.step = Number($('step').value); this.draw(this.sides, true); };
    $('print').onclick = acting(async () => {
      if (!this.rota.drawn) await this.rota.draw();
      fillReport(this);
      await $('report').querySelector('img')?.decode();
      print();
    });
    window.onbeforeprint = () => fillReport(this);
    $('downloads').replaceChildren(...formats.map((format) => exportButton({answer: {session_id: session.id}, name: `answer.${format}`})));
  }

  // Shows the Sides that were played in a round, or with null the answer again.
  showRound(sides) {
    if (sides === this.round) return;
    this.round = sides;
    this.rota.show(null);
  }

  // What is compared with the answer, unless a day or a round is on show.
  get other() { return this.rota.day === null && !this.round ? this.comparison.other : null; }

  // Takes the answer's own Sides, and draws them unless a day or a round is on show in their place.
  draw(sides, keepsView = Boolean(this.round)) {
    this.sides = sides;
    const shown = this.rota.sides ?? this.round ?? sides;
    this.rota.showControls();
    for (const side of shown) $(playerOf(side)).querySelector('ol').replaceChildren(...this.rowsOf(side));
    const tracks = this.network && this.rota.sides ? shown.flatMap((side) => side.tracks) : [];
    $('steps').hidden = !tracks.length;
    $('map-panel').hidden = !this.network;
    $('invented').hidden = true;
    if (!this.network) return;
    const scene = tracks.length ? this.trackScene(tracks) : this.layerScene(shown);
    $('legend').replaceChildren(...scene.legend.map(([text, colour]) => {
      const entry = element('span', {}, text);
      entry.style.background = colour;
      return entry;
    }));
    const {graph, starts, ends, starts_are_bases: bases} = this.network;
    const onPick = $('what-if').hidden ? null : (name) => { $('what-if').elements.place.value = name; };
    this.map.show(graph, {starts, ends, bases, circles: this.circles, ...scene, names: this.names, keepsView, onPick, picksRoads: true});
  }

  layerScene(sides) {
    const {other, planner, names} = this;
    const layers = layersOf(sides);
    const legend = layers.map(({player}) => [names[player], COLOURS[player]]);
    if (!other) return {layers, legend};
    return {layers: layersOf(other.sides.map(({after}) => after)), closed: other.closed_edges,
            before: layers.find(({player}) => player === planner),
            legend: [...legend.map(([name, colour]) => [`${other.name}: ${name.toLowerCase()}`, colour]), ['○ The best plan as it was', '']]};
  }

  // Returns the scene of a day's tracks, as far as the slider's step.
  trackScene(tracks) {
    const [{steps, step_length: length}] = tracks;
    const step = Math.min(this.step, steps - 1);
    Object.assign($('step'), {max: steps - 1, value: step});
    $('step-name').textContent = `Time ${timeText(step * length)} of ${timeText((steps - 1) * length)}${this.unit}`;
    const guards = tracks.map((track, i) => (
      {...progressOf(track, step), whole: track.stops.flatMap(({roads}) => roads), colour: colourAt(i), name: String(i + 1)}));
    return {layers: [], guards, legend: tracks.slice(0, MOST_IN_LEGEND).map(({name}, i) => [name, colourAt(i)])};
  }

  // Returns the legend in words, for a report that may be printed without colours.
  mapKey() {
    const layers = layersOf(this.sides);
    const parts = layers.map(({player, marked, ring}) => `${this.names[player]}: ${ring ? 'rings' : marked ? 'dots' : 'lines'}`);
    return layers.length ? `${parts.join('. ')}. A percentage is how often a place is ${layers[0].meaning}.` : '';
  }

  rowsOf(side) {
    const colour = COLOURS[playerOf(side)];
    const day = this.rota.planOf(playerOf(side));
    // A route, or a plan in named parts, reads better as text than as a list of its elements.
    if (day && (day.route || side.plan.some(({name}) => name))) {
      return side.plan.map(({name, text}) => element('p', {}, name ? `${name}: ${text}` : text));
    }
    if (side.kind === 'LINE_KIND_CHOICE') {
      const lines = side.lines.filter(({choice}) => !day || !choice.unreached);
      const more = (day ? side.used : side.total) - lines.length;
      const remark = element('p', {className: 'quiet'}, `${more.toLocaleString('en')} less likely sets are left out. answer.csv has all.`);
      return [...choiceRows(lines, colour), ...(more > 0 ? [remark] : [])];
    }
    const change = this.other?.sides.find(({player}) => player === side.player);
    return change ? changeRows(change.lines, colour) : amountRows(side.lines, colour);
  }
}
