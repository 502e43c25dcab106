// One chart of the monitor: curves drawn by Chart.js, a zoom by dragging, and a tooltip with every run's value.
import {$, element} from './api.js';

/**
 * @typedef {import('./axes.js').Axis} Axis
 * @typedef {[number, number]} Range
 * @typedef {{name: string, dashed?: boolean}} Part One of the curves that every run has on a chart.
 * @typedef {{name: string, colour: string, xs: number[], values: (number | undefined)[][], origin?: number}} Run
 *     `xs` ascend, and `values` has an array like them for each Part. The curves are drawn less `origin`.
 * @typedef {{runs: Run[], parts: Part[], unit: string, digits: number, x: Axis, y: Axis, zoom: Range | null}} Scene
 *     The tooltip gives values to so many significant `digits`.
 * @typedef {{getValueForPixel: (pixel: number) => number, getPixelForValue: (value: number) => number}} Scale
 * @typedef {{data: {datasets: object[]}, options: {scales: object}, scales: {x: Scale, y: Scale}, update: (mode: string) => void,
 *            chartArea: {left: number, right: number, top: number, bottom: number}}} LineChart
 * @typedef {{x: number, y: number}} Pixel
 */

/** @type {new (canvas: HTMLElement, config: object) => LineChart} */
const Chart = Reflect.get(globalThis, 'Chart');

// A drag of fewer pixels than this along an axis leaves that axis as it is.
const LEAST_DRAG = 16;
// A curve with fewer points than this has a dot at each.
const FEW_POINTS = 12;
// A linear axis goes up to this many times the highest measured value, so that a loose dashed bound does not flatten the rest.
const HEADROOM = 2.5;
// The tooltip keeps this many pixels from the pointer and from the window's edges.
const TIP_MARGIN = 12;

/**
 * Returns the index of the last of the ascending `xs` that is at most `x`, or -1.
 * @param {number[]} xs
 * @param {number} x
 */
const indexAt = (xs, x) => xs.findLastIndex((other) => other <= x);

/**
 * @param {number} a
 * @param {number} b
 * @returns {Range}
 */
const between = (a, b) => [Math.min(a, b), Math.max(a, b)];

/**
 * @param {string} unit
 * @param {number} x
 */
const positionText = (unit, x) => (unit === 'round' ? `round ${x.toLocaleString('en')}` : `${Number(x.toPrecision(3))} s`);

/**
 * Returns the tooltip's table, with each run's values at `x` and the highest first. A run that has not got so far gives its last.
 * @param {Scene} scene
 * @param {number} x
 */
function tipTable({runs, parts, unit, digits}, x) {
  const text = (/** @type {number | undefined} */ value) => {
    if (value === undefined || !Number.isFinite(value)) return '–';
    return value && Math.abs(value) < 0.001 ? value.toExponential(digits - 1) : value.toLocaleString('en', {maximumSignificantDigits: digits});
  };
  const found = runs.map((run) => ({run, values: run.values.map((values) => values[indexAt(run.xs, x)])}))
      .sort((a, b) => (b.values[0] ?? -Infinity) - (a.values[0] ?? -Infinity) || 0);
  const rows = found.map(({run, values}) => {
    const name = element('td', {className: 'swatch'}, run.name);
    name.style.setProperty('--colour', run.colour);
    const end = run.xs.at(-1) ?? Infinity;
    return element('tr', {}, name, ...values.map((value) => element('td', {}, text(value))),
                   element('td', {}, end < x ? `at ${positionText(unit, end)}` : ''));
  });
  const headings = [positionText(unit, x), ...parts.map(({name}) => name)].map((heading) => element('th', {}, heading));
  return element('table', {}, element('tr', {}, ...headings), ...rows);
}

/**
 * Returns the height at which a linear axis cuts the dashed curves off, or undefined if they all fit.
 * @param {Scene} scene
 */
function ceilingOf({runs, parts, y, zoom}) {
  if (y.options.type !== 'linear' || !parts.some(({dashed}) => dashed)) return undefined;
  const [from, to] = zoom ?? [0, Infinity];
  const [solid, dashed] = [false, true].map((wanted) => runs.flatMap(({xs, values}) => (
    values.filter((_, p) => Boolean(parts[p].dashed) === wanted).flatMap((curve) => curve.filter((_, i) => xs[i] >= from && xs[i] <= to))
  )).reduce((/** @type {number} */ highest, value) => Math.max(highest, value ?? 0), 0));
  return solid > 0 && dashed > HEADROOM * solid ? HEADROOM * solid : undefined;
}

export class Plot {
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Range | null} The zoom of the vertical axis. Without one, that axis fits the points in view. */
  #heights = null;
  /** @type {Pixel | null} */
  #dragStart = null;
  /** @type {PointerEvent | null} The last event of a pointer that is over the chart. */
  #pointer = null;
  /** This marks the position that the tooltip is about, or the box that is being dragged. */
  #marker = element('i', {className: 'marker', hidden: true});
  #canvas;
  #chart;
  #onZoom;

  /**
   * @param {string} id The id of the canvas.
   * @param {(zoom: Range | null) => void} onZoom This is given the horizontal range that the user asks for, or null for all.
   */
  constructor(id, onZoom) {
    this.#onZoom = onZoom;
    this.#canvas = $(id);
    this.#canvas.after(this.#marker);
    this.#chart = new Chart(this.#canvas, {type: 'line', options: {
      animation: false, maintainAspectRatio: false, parsing: false, spanGaps: true, events: [],
      plugins: {legend: {display: false}, tooltip: {enabled: false}},
    }});
    this.#canvas.onpointerdown = (event) => {
      if (event.button) return;
      this.#canvas.setPointerCapture(event.pointerId);
      this.#dragStart = this.#pixelOf(event);
      this.#point(event);
    };
    this.#canvas.onpointermove = (event) => this.#point(event);
    this.#canvas.onpointerup = (event) => this.#endDrag(event);
    this.#canvas.onpointercancel = () => this.#leave();
    // A finger leaves as soon as it is lifted, so its tooltip stays until the next touch or scroll.
    this.#canvas.onpointerleave = ({pointerType}) => { if (pointerType !== 'touch') this.#leave(); };
    document.addEventListener('pointerdown', () => this.#leave(), {capture: true});
    document.addEventListener('scroll', () => this.#leave());
    this.#canvas.ondblclick = () => onZoom(null);
  }

  /** Lets the vertical axis fit the points in view again, from the next draw(). */
  fitHeights() { this.#heights = null; }

  /** @param {Scene} scene */
  draw(scene) {
    this.#scene = scene;
    const {runs, parts, unit, x, y, zoom} = scene;
    const curves = runs.flatMap(({name, colour, xs, values, origin = 0}) => parts.map((part, p) => {
      const data = xs.map((at, i) => ({x: x.place(at), y: y.place((values[p][i] ?? NaN) - origin)}))
          .filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y));
      return {label: `${name}: ${part.name}`, data, borderColor: colour, backgroundColor: colour, borderJoinStyle: 'round',
              borderWidth: part.dashed ? 1 : 1.75, borderDash: part.dashed ? [5, 4] : [], pointRadius: data.length < FEW_POINTS ? 3 : 0};
    })).filter(({data}) => data.length > 0);
    // Chart.js keeps its elements for as long as a dataset stays the same object.
    const {data, options} = this.#chart;
    data.datasets = curves.map((curve, i) => Object.assign(data.datasets[i] ?? {}, curve));
    options.scales = {
      x: {...x.options, bounds: 'data', min: zoom?.[0], max: zoom?.[1], title: {display: true, text: unit, padding: 0}},
      y: {...y.options, min: this.#heights?.[0], max: this.#heights?.[1] ?? ceilingOf(scene)},
    };
    this.#chart.update('none');
    if (this.#pointer) this.#point(this.#pointer);
  }

  /**
   * Returns the pixel of the chart's area that is nearest to the pointer.
   * @param {PointerEvent} event
   * @returns {Pixel}
   */
  #pixelOf({clientX, clientY}) {
    const corner = this.#canvas.getBoundingClientRect();
    const {left, right, top, bottom} = this.#chart.chartArea;
    return {x: Math.max(left, Math.min(right, clientX - corner.left)), y: Math.max(top, Math.min(bottom, clientY - corner.top))};
  }

  /**
   * Returns the pixels that a drag to `end` spans across, and up and down. Each is null if the drag is too short that way.
   * @param {Pixel} end
   */
  #dragTo(end) {
    const start = this.#dragStart ?? end;
    const span = (/** @type {'x' | 'y'} */ axis) => (Math.abs(end[axis] - start[axis]) < LEAST_DRAG ? null : between(start[axis], end[axis]));
    return {across: span('x'), upright: span('y')};
  }

  /**
   * @param {Range} across
   * @param {Range | null} upright Null stands for the chart's whole height.
   */
  #mark([left, right], upright) {
    const [top, bottom] = upright ?? [this.#chart.chartArea.top, this.#chart.chartArea.bottom];
    Object.assign(this.#marker.style, {left: `${left}px`, width: `${right - left}px`, top: `${top}px`, height: `${bottom - top}px`});
    this.#marker.hidden = false;
  }

  /**
   * Shows the box that is being dragged, or else the tooltip for the round that is nearest to the pointer.
   * @param {PointerEvent} event
   */
  #point(event) {
    if (!this.#scene) return;
    this.#pointer = event;
    const pixel = this.#pixelOf(event);
    const {across, upright} = this.#dragTo(pixel);
    const tip = $('chart-tip');
    tip.hidden = true;
    if (across) {
      this.#mark(across, upright);
      return;
    }
    const scale = this.#chart.scales.x;
    const wanted = scale.getValueForPixel(pixel.x);
    const [from, to] = this.#scene.zoom ?? [0, Infinity];
    const [nearest] = this.#scene.runs.flatMap(({xs}) => [0, 1].map((offset) => xs[indexAt(xs, wanted) + offset]))
        .filter((x) => x >= from && x <= to).sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
    if (nearest === undefined) return;
    this.#mark([scale.getPixelForValue(nearest), scale.getPixelForValue(nearest)], null);
    tip.replaceChildren(tipTable(this.#scene, nearest));
    tip.hidden = false;
    // The tooltip goes below the chart, where it hides no curve, unless the window has no room for it there.
    const {clientWidth, clientHeight} = document.documentElement;
    const {width, height} = tip.getBoundingClientRect();
    const below = this.#canvas.getBoundingClientRect().bottom;
    const fitsBelow = below + height <= clientHeight;
    const beside = event.clientX > clientWidth / 2 ? event.clientX - width - TIP_MARGIN : event.clientX + TIP_MARGIN;
    const left = fitsBelow ? event.clientX - width / 2 : beside;
    tip.style.left = `${Math.max(TIP_MARGIN, Math.min(left, clientWidth - width - TIP_MARGIN))}px`;
    tip.style.top = `${Math.max(0, fitsBelow ? below : event.clientY - height - TIP_MARGIN)}px`;
  }

  /** @param {PointerEvent} event */
  #endDrag(event) {
    const {across, upright} = this.#dragTo(this.#pixelOf(event));
    this.#dragStart = null;
    if (!across) return;
    this.#leave();
    const {x, y} = this.#chart.scales;
    const [from, to] = across.map((pixel) => x.getValueForPixel(pixel));
    // A range with fewer than two rounds of any run has no curve to show.
    if (!this.#scene?.runs.some(({xs}) => indexAt(xs, to) - indexAt(xs, from) >= 2)) return;
    this.#heights = upright && between(y.getValueForPixel(upright[0]), y.getValueForPixel(upright[1]));
    this.#onZoom([from, to]);
  }

  #leave() {
    if (this.#pointer) $('chart-tip').hidden = true;
    this.#pointer = null;
    this.#dragStart = null;
    this.#marker.hidden = true;
  }
}
