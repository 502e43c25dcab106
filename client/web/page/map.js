// The map: its view, and what the pointer does on it.
import {$} from './api.js';
import {layOut} from './layout.js';
import {edgeName, vertexName} from './network.js';
import {MOST_BADGES, Painter} from './painter.js';
import {circleText} from './places.js';

// While the view moves, a map that takes longer than this to paint is only shifted and scaled.
const QUICK_MS = 25;
// The pointer picks a vertex or an edge within this many pixels.
const REACH = 9;

const METRES_IN_A_DEGREE = 111195;
// Real longitudes have more than two decimals, and a sketch's coordinates do not.
const isRound = (at) => Math.abs(100 * at - Math.round(100 * at)) < 1e-6;

// Returns the vertices' {x, y}, the factor `squeeze` of x, and `metres` in a unit of y if that is known.
// Degrees of longitude are shortened as they are at the middle latitude.
function placesOf({x, y, crs, ...graph}) {
  if (!x.length) return {...layOut(graph), invented: true};
  const degrees = crs === 'EPSG:4326' ||
      (!crs && x.every((at) => Math.abs(at) <= 180) && y.every((at) => Math.abs(at) <= 90) && !x.every(isRound));
  const latitude = y.reduce((sum, at) => sum + at, 0) / y.length;
  const squeeze = degrees ? Math.max(0.2, Math.cos(latitude * Math.PI / 180)) : 1;
  // The zones of UTM are in metres. Other systems may be in feet, or stretched.
  const metres = degrees ? METRES_IN_A_DEGREE : /:(32[67]|258|269)\d\d$/.test(crs) ? 1 : undefined;
  return {x: Float64Array.from(x, (at) => at * squeeze), y: Float64Array.from(y), squeeze, metres};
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
      if (this.scene.drawing) this.sketch = {...this.scene.drawing, ...this.pointAt(event.offsetX, event.offsetY), metres: 0};
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({offsetX, offsetY}) => {
      if (this.sketch) this.stretch(offsetX, offsetY);
      else if (this.drag) this.pan(offsetX, offsetY);
      else this.hover(offsetX, offsetY);
    };
    canvas.onpointerup = ({offsetX, offsetY}) => {
      const {sketch, drag} = this;
      this.drag = this.sketch = null;
      if (sketch?.metres > 0) this.scene.onPick(circleText(sketch));
      else if (!sketch && drag?.moved < 4) this.pick(offsetX, offsetY);
    };
    canvas.onpointerleave = () => { $('tip').hidden = true; };
    $('zoom-in').onclick = () => this.zoom(1.6, canvas.clientWidth / 2, canvas.clientHeight / 2);
    $('zoom-out').onclick = () => this.zoom(1 / 1.6, canvas.clientWidth / 2, canvas.clientHeight / 2);
    $('fit-all').onclick = () => this.fit(this.places.x.keys());
    $('fit-answer').onclick = () => this.fitAnswer();
    new ResizeObserver(() => this.view && canvas.clientWidth && (this.moved ? this.paint() : this.fitAnswer())).observe(canvas);
  }

  // `scene` is for Painter.paint(). It also has the players' names, and perhaps onPick(name) and picksRoads. While it has
  // `drawing`, a drag draws a circle of that side, and does not move the map.
  show(graph, scene) {
    this.scene = scene;
    $('fit-answer').hidden = !scene.layers.length;
    const fresh = graph !== this.graph;
    if (fresh) Object.assign(this, {graph, places: placesOf(graph), moved: false});
    $('invented').hidden = !this.places.invented;
    if (!fresh && (this.moved || scene.keepsView)) this.paint(); else this.fitAnswer();
  }

  // Returns the coordinates of a point on the canvas.
  pointAt(x, y) {
    const {view, places: {squeeze}} = this;
    return {x: (x - view.x) / view.scale / squeeze, y: (view.y - y) / view.scale};
  }

  // Returns a circle with its centre (px, py) and its radius on the canvas.
  onCanvas(circle) {
    const {view, places: {squeeze, metres = 1}} = this;
    return {...circle, px: view.x + view.scale * squeeze * circle.x, py: view.y - view.scale * circle.y, radius: view.scale * circle.metres / metres};
  }

  // Makes the circle that is being drawn pass through this point of the canvas.
  stretch(x, y) {
    this.sketch.metres = Math.hypot(x - this.drag.x, y - this.drag.y) * this.places.metres / this.view.scale;
    this.moved = true;
    $('tip').hidden = true;
    this.blit();
    const pen = this.canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(pen, {width: this.canvas.clientWidth, height: this.canvas.clientHeight}, this);
    painter.circle(this.sketch);
    painter.caption(this.sketch);
  }

  pick(x, y) {
    const {graph, scene: {onPick, picksRoads}} = this;
    const vertex = this.vertexAt(x, y, picksRoads ? REACH : 3 * REACH);
    const edge = vertex < 0 && picksRoads ? this.edgeAt(x, y, graph.tails.keys()) : -1;
    if (vertex >= 0 || edge >= 0) onPick?.(vertex >= 0 ? vertexName(graph, vertex) : edgeName(graph, edge));
  }

  // Returns edge e's points on the canvas, from its tail to its head.
  course(e) {
    const {graph: {tails, heads, shapes}, x, y, view, places: {squeeze}} = this;
    const bends = shapes[e]?.x.map((at, i) => [view.x + view.scale * squeeze * at, view.y - view.scale * shapes[e].y[i]]) ?? [];
    return [[x[tails[e]], y[tails[e]]], ...bends, [x[heads[e]], y[heads[e]]]];
  }

  fitAnswer() {
    const {layers, starts, ends, guards = []} = this.scene;
    const endsOf = (e) => [this.graph.tails[e], this.graph.heads[e]];
    const used = layers.flatMap(({vertices, amounts}) => [...amounts.keys()].flatMap((place) => (vertices ? place : endsOf(place))))
        .concat(guards.flatMap(({whole}) => whole.flatMap(endsOf)));
    this.fit(used.length ? used.concat(...[starts, ends].filter((list) => list.length <= MOST_BADGES)) : this.places.x.keys());
    this.moved = false;
  }

  fit(vertices) {
    const {x, y} = this.places;
    let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const v of vertices) [left, right, low, high] = [Math.min(left, x[v]), Math.max(right, x[v]), Math.min(low, y[v]), Math.max(high, y[v])];
    const {clientWidth: width, clientHeight: height} = this.canvas;
    const fitting = Math.min((width - 140) / (right - left), (height - 130) / (high - low));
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
    const painter = new Painter(pen, {width, height}, this);
    painter.paint(this.scene);
    if (!places.invented) painter.scaleBar(view.scale, places.metres);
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

  // Returns the item with the least distance(item), or -1 if none is within `reach`.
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
    const apart = ([x, y], [toX, toY]) => {
      const [dx, dy] = [toX - x, toY - y];
      const along = Math.max(0, Math.min(1, ((px - x) * dx + (py - y) * dy) / (dx * dx + dy * dy || 1)));
      return Math.hypot(x + along * dx - px, y + along * dy - py);
    };
    return NetworkMap.nearest(edges, REACH, (e) => this.course(e).reduce(
        (least, point, i, points) => (i ? Math.min(least, apart(points[i - 1], point)) : least), Infinity));
  }

  // Shows a tooltip for what is under the pointer. It prefers a vertex, then an edge in use, then any edge.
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
