// Paints a network and both players' strategies on a canvas.
import {COLOURS} from './api.js';
import {vertexName} from './network.js';
import {streetsOf} from './places.js';

const INK = '#1c2733';
// Past so many places in use, a player is drawn without markers.
const MOST_MARKED = 150;
// Every vertex is drawn, and named where there is room, while this few are in view.
const MOST_NAMED = 130;
// Past so many starts, or ends, they are drawn as small dots with no names.
export const MOST_BADGES = 8;
const START = '#12897a';
const END = '#7b3fb5';
// The map has at most one street's name for this many square pixels.
const AREA_PER_STREET = 9000;
// The scale bar is at most this many pixels long.
const LONGEST_BAR = 120;

export class Painter {
  // The map's `x` and `y` are the vertices' places on the canvas.
  constructor(pen, {width, height}, map) {
    Object.assign(this, {pen, width, height, map, graph: map.graph, x: map.x, y: map.y, written: []});
    Object.assign(pen, {textAlign: 'center', textBaseline: 'middle', lineCap: 'round', lineJoin: 'round'});
  }

  inView(v) { return this.x[v] > 0 && this.x[v] < this.width && this.y[v] > 0 && this.y[v] < this.height; }

  // Returns the point half way along edge e.
  middle(e) {
    const points = this.map.course(e);
    const lengths = points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
    let left = lengths.reduce((a, b) => a + b) / 2;
    let i = 0;
    while (i + 1 < lengths.length && left > lengths[i]) left -= lengths[i++];
    return points[i].map((from, axis) => from + (points[i + 1][axis] - from) * (left / lengths[i] || 0));
  }

  // Strokes the edges in short batches, which a canvas draws much faster than one long path.
  lines(edges, style) {
    const {pen, x, y, width, height, graph: {tails, heads, shapes}} = this;
    Object.assign(pen, style);
    pen.beginPath();
    let count = 0;
    for (const e of edges) {
      const [u, v] = [tails[e], heads[e]];
      const bent = shapes[e]?.x.length > 0;
      if (!bent && (Math.max(x[u], x[v]) < 0 || Math.min(x[u], x[v]) > width ||
                    Math.max(y[u], y[v]) < 0 || Math.min(y[u], y[v]) > height)) continue;
      pen.moveTo(x[u], y[u]);
      if (bent) this.map.course(e).forEach((point) => pen.lineTo(...point)); else pen.lineTo(x[v], y[v]);
      if (++count % 200 > 0) continue;
      pen.stroke();
      pen.beginPath();
    }
    pen.stroke();
  }

  dot(x, y, radius, fill, ring = 1.5) {
    const {pen} = this;
    Object.assign(pen, {globalAlpha: 1, fillStyle: fill, strokeStyle: '#fff', lineWidth: ring});
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }

  ring(x, y, radius, colour) {
    const {pen} = this;
    Object.assign(pen, {globalAlpha: 1, strokeStyle: colour, lineWidth: 2});
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.stroke();
  }

  badge(x, y, colour, letter) {
    this.dot(x, y, 9, colour, 2);
    Object.assign(this.pen, {fillStyle: '#fff', font: 'bold 11px system-ui, sans-serif'});
    this.pen.fillText(letter, x, y + 0.5);
    this.written.push({x, y, half: 7});
  }

  // Draws a circle of starts or of ends, and tints the side of it that is meant.
  circle(circle) {
    const {pen} = this;
    const {px, py, radius, side, isEnd} = this.map.onCanvas(circle);
    const colour = isEnd ? END : START;
    Object.assign(pen, {globalAlpha: 0.09, fillStyle: colour});
    pen.beginPath();
    pen.arc(px, py, radius, 0, 2 * Math.PI);
    if (side === 'beyond') pen.rect(0, 0, this.width, this.height);
    pen.fill('evenodd');
    this.ring(px, py, radius, colour);
  }

  // Writes a circle's side and radius at its top.
  caption(circle) {
    const {px, py, radius, side, metres, isEnd} = this.map.onCanvas(circle);
    this.write(`${side} ${Number(metres.toPrecision(3))} m`, px, py - radius, 2, isEnd ? END : START, 'bold 12px');
  }

  // Writes the names of the streets that are longest in view, each along a stretch where it overlaps no other text.
  streetNames(streets) {
    const {pen, x, y, width, height, graph: {tails, heads}} = this;
    const length = (e) => Math.hypot(x[tails[e]] - x[heads[e]], y[tails[e]] - y[heads[e]]);
    const shown = [...streets].map(([name, all]) => {
      const edges = all.filter((e) => this.inView(tails[e]) || this.inView(heads[e]));
      return {name, edges, total: edges.reduce((sum, e) => sum + length(e), 0)};
    }).filter(({total}) => total > 0).sort((a, b) => b.total - a.total);
    Object.assign(pen, {globalAlpha: 1, fillStyle: '#46525f', strokeStyle: '#fff', lineWidth: 3, font: '11px system-ui, sans-serif'});
    const isFree = (box) => box.x > 8 && box.x < width - 8 && box.y > 8 && box.y < height - 8 &&
        !this.written.some((other) => Math.abs(other.x - box.x) < box.half + other.half && Math.abs(other.y - box.y) < 13);
    let room = width * height / AREA_PER_STREET;
    for (const {name, edges, total} of shown) {
      if (room < 1) return;
      const half = pen.measureText(name).width / 2;
      if (total < 2 * half) continue;
      for (const e of edges.sort((a, b) => length(b) - length(a)).slice(0, 8)) {
        const angle = Math.atan((y[heads[e]] - y[tails[e]]) / (x[heads[e]] - x[tails[e]])) || 0;
        // The name goes beside the road, so that it hides no route.
        const [px, py] = this.middle(e).map((at, axis) => at + 8 * (axis ? -Math.cos(angle) : Math.sin(angle)));
        // A slanted name takes up a row of small boxes.
        const count = Math.ceil(half / 6);
        const boxes = Array.from({length: 2 * count + 1}, (_, i) => half * (i / count - 1))
            .map((along) => ({x: px + along * Math.cos(angle), y: py + along * Math.sin(angle), half: 7}));
        if (!boxes.every(isFree)) continue;
        pen.save();
        pen.translate(px, py);
        pen.rotate(angle);
        pen.strokeText(name, 0, 0);
        pen.fillText(name, 0, 0);
        pen.restore();
        this.written.push(...boxes);
        room--;
        break;
      }
    }
  }

  // `scale` is the pixels in a unit of the map, and `metres` the length of that unit, if it is known.
  scaleBar(scale, metres) {
    const {pen, height} = this;
    const most = LONGEST_BAR * (metres ?? 1) / scale;
    const length = [5, 2, 1].map((digit) => digit * 10 ** Math.floor(Math.log10(most))).find((round) => round <= most);
    if (!length) return;
    const pixels = LONGEST_BAR * length / most;
    Object.assign(pen, {globalAlpha: 1, strokeStyle: INK, lineWidth: 1.5});
    pen.beginPath();
    for (const [x, y] of [[0, -5], [0, 0], [pixels, 0], [pixels, -5]]) pen.lineTo(14 + x, height - 12 + y);
    pen.stroke();
    const text = !metres ? `${Number(length.toPrecision(1))} units` : length >= 1000 ? `${length / 1000} km` : `${Number(length.toPrecision(1))} m`;
    this.written = [];
    this.write(text, 14 + Math.max(pixels / 2, 24), height - 12, 3, INK, '11px');
  }

  // Draws each guard's `whole` walk faintly, and the `roads` taken so far in full. Earlier guards are drawn wider, so that all
  // show on a shared road. Returns the arguments of badge() for each guard, beside its `vertex` or its `road`.
  walks(guards) {
    guards.forEach(({colour, whole, roads}, i) => {
      const lineWidth = 2.5 + 2.5 * Math.min(2, guards.length - 1 - i);
      this.lines(whole, {strokeStyle: colour, globalAlpha: 0.15, lineWidth});
      this.lines(roads, {strokeStyle: colour, globalAlpha: 1, lineWidth});
    });
    const crowd = new Map();
    return guards.map(({vertex, road, colour, name}) => {
      const [x, y] = road === undefined ? [this.x[vertex], this.y[vertex]] : this.middle(road);
      const before = crowd.get(`${x},${y}`) ?? 0;
      crowd.set(`${x},${y}`, before + 1);
      return [x + 15 * (before + 1), y + 12, colour, name];
    });
  }

  // Writes the text `clear` pixels from (x, y), on the first side where it overlaps no earlier text. If none is free, it is left out.
  write(text, x, y, clear, colour, font) {
    const {pen} = this;
    Object.assign(pen, {globalAlpha: 1, fillStyle: colour, strokeStyle: '#fff', lineWidth: 3.5, font: `${font} system-ui, sans-serif`});
    const half = pen.measureText(text).width / 2 + 2;
    for (const [dx, dy] of [[0, -clear - 8], [0, clear + 9], [half + clear + 2, 0], [-half - clear - 2, 0]]) {
      const box = {x: x + dx, y: y + dy, half};
      if (box.x < half || box.x > this.width - half || box.y < 7 || box.y > this.height - 7 ||
          this.written.some((other) => Math.abs(other.x - box.x) < half + other.half && Math.abs(other.y - box.y) < 13)) continue;
      pen.strokeText(text, box.x, box.y);
      pen.fillText(text, box.x, box.y);
      this.written.push(box);
      return;
    }
  }

  // Draws a layer's edges in ten line widths by their amounts, with the most used on top.
  flow({player, amounts}, thickest) {
    let largest = 0;
    for (const amount of amounts.values()) largest = Math.max(largest, amount);
    const bands = Array.from({length: 10}, () => []);
    for (const [e, amount] of amounts) bands[Math.min(9, Math.floor(10 * amount / largest))].push(e);
    bands.forEach((edges, band) => this.lines(edges, {
      strokeStyle: COLOURS[player], globalAlpha: 0.45 + 0.055 * band, lineWidth: thickest * (0.25 + 0.075 * (band + 1)),
    }));
  }

  // Paints a scene. The layers come from layersOf(). The posts of the layer `before` are ringed for comparison, and the
  // `closed` edges are dashed in red.
  paint({layers, starts, ends, bases, before, closed = [], guards = [], circles = []}) {
    const {graph, x, y} = this;
    const visible = x.reduce((list, _, v) => (this.inView(v) && list.push(v), list), []);
    const few = visible.length <= MOST_NAMED;
    const dense = graph.tails.length > 4 * graph.num_vertices;
    this.lines(graph.tails.keys(), {strokeStyle: dense ? '#e3e7ed' : '#cdd4dd', globalAlpha: 1, lineWidth: few && !dense ? 1.4 : 0.8});
    for (const circle of circles) this.circle(circle);
    const marked = layers.filter((layer) => layer.vertices || (layer.marked && layer.amounts.size <= MOST_MARKED));
    const drawn = layers.filter((layer) => !layer.vertices);
    const used = Math.max(1, ...drawn.map(({amounts}) => amounts.size * visible.length / graph.num_vertices));
    const thickest = Math.max(2, Math.min(6, 130 / Math.sqrt(used)));
    // The second player is drawn thinner, so that the first still shows on an edge that they share.
    drawn.forEach((layer, i) => this.flow(layer, i === 0 ? thickest : thickest * 0.45));
    this.pen.setLineDash([2, 7]);
    this.lines(closed, {strokeStyle: '#c41d1d', globalAlpha: 1, lineWidth: 4});
    this.pen.setLineDash([]);
    const walkers = this.walks(guards);
    if (few) visible.forEach((v) => this.dot(x[v], y[v], 3, '#5b6876', 1));

    const postsOf = ({player, vertices, ring, amounts}) => [...amounts].map(([place, amount]) => {
      const [px, py] = vertices ? [x[place], y[place]] : this.middle(place);
      return {player, ring, amount, px, py, radius: 3.5 + 5.5 * Math.sqrt(Math.min(1, amount))};
    });
    const [posts, rings] = [false, true].map((ring) => marked.flatMap(postsOf).filter((post) => Boolean(post.ring) === ring));
    posts.sort((a, b) => b.amount - a.amount);
    const groups = [[starts, START, bases ? 'B' : 'S'], [ends, END, 'E']];
    const terminals = groups.flatMap(([list, ...rest]) => (list.length > MOST_BADGES ? [] : list.map((v) => [v, ...rest])));
    for (const [list, colour] of groups.filter(([{length}]) => length > MOST_BADGES)) {
      for (const v of list) if (this.inView(v)) this.dot(x[v], y[v], 2.2, colour, 0.5);
    }
    for (const {player, px, py, radius} of posts) {
      this.dot(px, py, radius, COLOURS[player]);
      this.written.push({x: px, y: py, half: radius - 2});
    }
    for (const {player, px, py, radius} of before ? [] : rings) this.ring(px, py, radius + 6, COLOURS[player]);
    for (const {px, py, radius} of before?.amounts.size <= MOST_MARKED ? postsOf(before) : []) this.ring(px, py, radius + 3, '#5b6876');
    // These are drawn after the posts, so that none hides a start or an end.
    for (const [v, colour, letter] of terminals) this.badge(x[v], y[v], colour, letter);
    for (const walker of walkers) this.badge(...walker);
    const streets = streetsOf(graph);
    const name = (v) => vertexName(graph, v).slice(0, streets.size ? 48 : 24);
    for (const [v, colour] of terminals) this.write(name(v), x[v], y[v], 11, colour, 'bold 13px');
    for (const {player, amount, px, py, radius} of posts.slice(0, MOST_MARKED)) {
      if (amount < 0.9995) this.write(`${Math.round(100 * amount) || '<1'}%`, px, py, radius + 2, COLOURS[player], 'bold 11px');
    }
    for (const circle of circles) this.caption(circle);
    // On a road map the streets are named, and not the junctions.
    if (streets.size) return this.streetNames(streets);
    const posted = new Set(marked.flatMap(({vertices, amounts}) => (vertices ? [...amounts.keys()] : [])));
    const named = new Set([...starts, ...ends]);
    const route = drawn.filter((layer) => !layer.marked && layer.amounts.size <= MOST_NAMED)
        .flatMap(({amounts}) => [...amounts.keys()]).concat(guards.flatMap(({whole}) => whole))
        .flatMap((e) => [graph.tails[e], graph.heads[e]]);
    for (const v of few ? [...route, ...visible] : [...route, ...(posted.size <= MOST_NAMED ? posted : [])].filter((v) => Number.isNaN(Number(name(v))))) {
      if (!named.has(v) && this.inView(v)) this.write(name(v), x[v], y[v], posted.has(v) ? 10 : 3, INK, '11px');
      named.add(v);
    }
  }
}
