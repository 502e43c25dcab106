// One player's mixed strategy: the network with probabilities on its edges if
// there is one, and bars for the most used elements.
import {COLOURS} from './charts.js';
import {layOut} from './layout.js';

const MOST_DRAWN = 30000;
const layouts = new WeakMap();

const familyOf = (set) => Object.keys(set).find((key) => key !== 'labels');
const ofVertices = (set) => 'matching_matroid' in set || 'gammoid' in set;
const graphOf = (set) => (ofVertices(set) ? undefined : set[familyOf(set)].graph);
const vertexName = (graph, v) => graph.vertex_labels[v] || String(v);

function labelOf(set, e) {
  const {graph, targets} = set[familyOf(set)];
  if (set.labels[e] || !graph) return set.labels[e] || String(e);
  if (ofVertices(set)) return vertexName(graph, targets ? targets[e] : e);
  return graph.edge_labels[e] ||
      `${vertexName(graph, graph.tails[e])} ${graph.directed ? '->' : '--'} ${vertexName(graph, graph.heads[e])}`;
}

export class StrategyView {
  constructor(panel, game, player) {
    Object.assign(this, {player, set: game[player], canvas: panel.querySelector('canvas'), list: panel.querySelector('ol')});
    const spec = this.set[familyOf(this.set)];
    const other = graphOf(game[player === 'row' ? 'column' : 'row']);
    // A player who picks among the other's edges is drawn on that graph.
    const graph = graphOf(this.set) ?? (other?.tails.length === spec.n && !ofVertices(this.set) ? other : undefined);
    this.graph = graph && Math.max(graph.tails.length, graph.num_vertices) <= MOST_DRAWN ? graph : undefined;
    this.canvas.hidden = !this.graph;
    const pays = (player === 'row') !== game.row_maximizes;
    const plays = {simplex: 'one element', k_set: `${spec.k} elements`}[familyOf(this.set)] ?? familyOf(this.set).replace('_', ' ');
    panel.querySelector('h3').textContent =
        `${player === 'row' ? 'Row' : 'Column'} player ${pays ? 'pays' : 'gains'} · ${plays}`;
  }

  draw(result) {
    const amounts = result[this.player].marginals;
    const largest = amounts.reduce((a, b) => Math.max(a, Math.abs(b)), 1e-300);
    if (this.graph) this.drawNetwork(amounts, largest);
    const used = [...amounts.keys()].filter((e) => Math.abs(amounts[e]) >= 5e-4);
    used.sort((a, b) => Math.round(1e3 * amounts[b]) - Math.round(1e3 * amounts[a]));
    this.list.replaceChildren(...used.slice(0, this.graph ? 6 : 100).map((e) => {
      const [item, name, bar, number] = ['li', 'span', 'i', 'b'].map((tag) => document.createElement(tag));
      name.textContent = name.title = labelOf(this.set, e);
      bar.style.width = `${100 * Math.abs(amounts[e]) / largest}%`;
      bar.style.background = COLOURS[this.player];
      number.textContent = amounts[e].toFixed(3);
      item.append(name, bar, number);
      return item;
    }));
  }

  // Each vertex's place on the canvas.
  places(width, height, margin) {
    const {graph} = this;
    if (!layouts.has(graph)) layouts.set(graph, graph.x.length ? graph : layOut(graph));
    const {x, y} = layouts.get(graph);
    const [left, right, low, high] = [Math.min(...x), Math.max(...x), Math.min(...y), Math.max(...y)];
    const scale = Math.min((width - 3 * margin) / (right - left || 1), (height - margin) / (high - low || 1));
    return Array.from(x, (_, v) => [width / 2 + scale * (x[v] - (left + right) / 2),
                                    height / 2 - scale * (y[v] - (low + high) / 2)]);
  }

  drawNetwork(amounts, largest) {
    const {canvas, graph} = this;
    const {clientWidth: width, clientHeight: height} = canvas;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, {textAlign: 'center', textBaseline: 'middle', lineCap: 'round', lineJoin: 'round'});
    const small = graph.tails.length <= 45 && graph.num_vertices <= 30;
    const at = this.places(width, height, small ? 44 : 12);
    const thickest = Math.max(1.5, Math.min(6, 45 / Math.sqrt(graph.tails.length)));
    const repeats = new Map();
    const middles = graph.tails.map((tail, e) => {
      const ends = [tail, graph.heads[e]].sort((a, b) => a - b);
      const [[x0, y0], [x1, y1]] = ends.map((v) => at[v]);
      // Parallel edges bow to alternate sides.
      const repeat = repeats.get(String(ends)) ?? 0;
      repeats.set(String(ends), repeat + 1);
      const bow = 0.2 * Math.ceil(repeat / 2) * (repeat % 2 ? 1 : -1);
      const [dx, dy] = [bow * (y1 - y0), bow * (x0 - x1)];
      const share = Math.abs(amounts[e]) / largest;
      const idle = share < 0.002;
      Object.assign(pen, {strokeStyle: idle ? '#d5dbe3' : COLOURS[this.player], globalAlpha: idle ? 1 : 0.25 + 0.75 * share,
                          lineWidth: 0.8 + (thickest - 0.8) * share});
      pen.beginPath();
      pen.moveTo(x0, y0);
      pen.quadraticCurveTo((x0 + x1) / 2 + dx, (y0 + y1) / 2 + dy, x1, y1);
      pen.stroke();
      return [(x0 + x1 + dx) / 2, (y0 + y1 + dy) / 2];
    });
    Object.assign(pen, {globalAlpha: 1, fillStyle: '#1c2733', strokeStyle: '#fff', lineWidth: 4});
    for (const [x, y] of graph.num_vertices <= 400 ? at : []) {
      pen.beginPath();
      pen.arc(x, y, 0.5 + thickest * 0.6, 0, 2 * Math.PI);
      pen.fill();
    }
    if (!small) return;
    const write = (text, x, y) => { pen.strokeText(text, x, y); pen.fillText(text, x, y); };
    Object.assign(pen, {fillStyle: COLOURS[this.player], font: 'bold 10px system-ui, sans-serif', lineWidth: 6});
    middles.forEach(([x, y], e) => amounts[e] >= 0.005 && write(`${Math.round(100 * amounts[e])}%`, x, y));
    Object.assign(pen, {fillStyle: '#1c2733', font: '11px system-ui, sans-serif', lineWidth: 3});
    at.forEach(([x, y], v) => write(vertexName(graph, v).slice(0, 20), x, y - 13));
  }
}
