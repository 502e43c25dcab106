// The map: its view, and what the pointer does on it.
import {$} from './api.js';
import {layOut} from './layout.js';
import {edgeName, vertexName} from './network.js';
import {Painter} from './painter.js';

// While the view moves, a map that takes longer than this to paint is only shifted and scaled.
const QUICK_MS = 25;
const REACH = 9;  // Of the pointer, in pixels.

// Degrees of longitude are shortened as they are at the middle latitude.
function placesOf(graph) {
  if (!graph.x.length) return layOut(graph);
  const degrees = graph.x.every((x) => Math.abs(x) <= 180) && graph.y.every((y) => Math.abs(y) <= 90);
  const latitude = graph.y.reduce((sum, y) => sum + y, 0) / graph.y.length;
  const squeeze = degrees ? Math.max(0.2, Math.cos(latitude * Math.PI / 180)) : 1;
  return {x: Float64Array.from(graph.x, (x) => x * squeeze), y: Float64Array.from(graph.y)};
}

export class NetworkMap {
  constructor() {
    const canvas = this.canvas = $('map');
    this.picture = document.createElement('canvas');
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(0.4, Math.abs(event.deltaY) / 300)), event.offsetX, event.offsetY);
    }, {passive: false});
    canvas.onpointerdown = (event) => {
      this.drag = {x: event.offsetX, y: event.offsetY, moved: 0};
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({offsetX, offsetY}) => (this.drag ? this.pan(offsetX, offsetY) : this.hover(offsetX, offsetY));
    canvas.onpointerup = ({offsetX, offsetY}) => {
      const vertex = this.drag?.moved < 4 ? this.vertexAt(offsetX, offsetY, 3 * REACH) : -1;
      if (vertex >= 0) this.scene.onPick?.(vertexName(this.graph, vertex));
      this.drag = null;
    };
    canvas.onpointerleave = () => { $('tip').hidden = true; };
    $('zoom-in').onclick = () => this.zoom(1.6, canvas.clientWidth / 2, canvas.clientHeight / 2);
    $('zoom-out').onclick = () => this.zoom(1 / 1.6, canvas.clientWidth / 2, canvas.clientHeight / 2);
    $('fit-all').onclick = () => this.fit(this.places.x.keys());
    $('fit-answer').onclick = () => this.fitAnswer();
    new ResizeObserver(() => this.view && canvas.clientWidth && this.paint()).observe(canvas);
  }

  // `scene` has layers, starts, ends, the players' names, and perhaps onPick(name).
  show(graph, scene) {
    this.scene = scene;
    $('fit-answer').hidden = !scene.layers.length;
    if (graph !== this.graph) Object.assign(this, {graph, places: placesOf(graph), moved: false});
    if (this.moved || scene.keepsView) this.paint(); else this.fitAnswer();
  }

  fitAnswer() {
    const {layers, starts, ends} = this.scene;
    const used = layers.flatMap(({vertices, amounts}) => [...amounts.keys()].flatMap(
        (place) => (vertices ? place : [this.graph.tails[place], this.graph.heads[place]])));
    this.fit(used.length ? used.concat(starts, ends) : this.places.x.keys());
    this.moved = false;
  }

  fit(vertices) {
    const {x, y} = this.places;
    let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const v of vertices) [left, right, low, high] = [Math.min(left, x[v]), Math.max(right, x[v]), Math.min(low, y[v]), Math.max(high, y[v])];
    const {clientWidth: width, clientHeight: height} = this.canvas;
    const fitting = Math.min((width - 140) / (right - left), (height - 80) / (high - low));
    const scale = Number.isFinite(fitting) ? fitting : 1;
    this.view = {scale, x: width / 2 - scale * (left + right) / 2, y: height / 2 + scale * (low + high) / 2};
    this.moved = true;
    this.paint();
  }

  zoom(factor, x, y) {
    const {view} = this;
    this.move({scale: view.scale * factor, x: x + (view.x - x) * factor, y: y + (view.y - y) * factor});
  }

  pan(x, y) {
    const {view, drag} = this;
    this.drag = {x, y, moved: drag.moved + Math.hypot(x - drag.x, y - drag.y)};
    this.move({...view, x: view.x + x - drag.x, y: view.y + y - drag.y});
  }

  move(view) {
    Object.assign(this, {view, moved: true});
    $('tip').hidden = true;
    if (this.painted.ms < QUICK_MS) return this.paint();
    this.blit();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.paint(), 150);
  }

  paint() {
    const start = performance.now();
    const {picture, view, places} = this;
    const {clientWidth: width, clientHeight: height} = this.canvas;
    if (!width) return;
    [picture.width, picture.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = picture.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.x = places.x.map((x) => view.x + view.scale * x);
    this.y = places.y.map((y) => view.y - view.scale * y);
    new Painter(pen, {width, height}, this.graph, this.x, this.y).paint(this.scene);
    this.painted = {view};
    this.blit();
    this.painted.ms = performance.now() - start;
  }

  // Shows the last picture as it lies in the present view.
  blit() {
    const {canvas, picture, view, painted: {view: then}} = this;
    [canvas.width, canvas.height] = [picture.width, picture.height];
    const factor = view.scale / then.scale;
    canvas.getContext('2d').drawImage(picture, (view.x - then.x * factor) * devicePixelRatio,
        (view.y - then.y * factor) * devicePixelRatio, picture.width * factor, picture.height * factor);
  }

  // The item whose distance(item) is least and within reach, or -1.
  static nearest(items, reach, distance) {
    let found = -1;
    for (const item of items) {
      const far = distance(item);
      if (far < reach) [found, reach] = [item, far];
    }
    return found;
  }

  vertexAt(px, py, reach) {
    return NetworkMap.nearest(this.x.keys(), reach, (v) => Math.hypot(this.x[v] - px, this.y[v] - py));
  }

  edgeAt(px, py, edges) {
    const {x, y, graph: {tails, heads}} = this;
    return NetworkMap.nearest(edges, REACH, (e) => {
      const [u, v] = [tails[e], heads[e]];
      const [dx, dy] = [x[v] - x[u], y[v] - y[u]];
      const along = Math.max(0, Math.min(1, ((px - x[u]) * dx + (py - y[u]) * dy) / (dx * dx + dy * dy || 1)));
      return Math.hypot(x[u] + along * dx - px, y[u] + along * dy - py);
    });
  }

  // A vertex right under the pointer comes first, then an edge in use, then any edge.
  hover(px, py) {
    const {graph, scene: {layers, names}} = this;
    const vertex = this.vertexAt(px, py, layers.length ? REACH / 2 : REACH);
    let edge = this.edgeAt(px, py, layers.flatMap(({vertices, amounts}) => (vertices ? [] : [...amounts.keys()])));
    if (edge < 0) edge = this.edgeAt(px, py, graph.tails.keys());
    $('tip').hidden = vertex < 0 && edge < 0;
    if ($('tip').hidden) return;
    const place = vertex >= 0 ? vertex : edge;
    const uses = layers.filter(({vertices, amounts}) => Boolean(vertices) === (vertex >= 0) && amounts.has(place))
        .map(({player, amounts}) => `${names[player]}: ${(100 * amounts.get(place)).toFixed(1)}%`);
    $('tip').textContent = [vertex >= 0 ? vertexName(graph, vertex) : edgeName(graph, edge), ...uses].join('\n');
    Object.assign($('tip').style, {left: `${Math.min(px + 14, this.canvas.clientWidth - 200)}px`, top: `${py + 14}px`});
  }
}
