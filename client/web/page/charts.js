// The charts of sessions' rounds and of a sweep, drawn by Chart.js.
import {addressOf} from './address.js';
import {$, COLOURS, download, heading} from './api.js';

const charts = {};

const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});
const short = (value) => (value >= 1e12 || value < 0.001 ? value.toExponential(0) : compact.format(value));

// Labels powers of ten, or every tick of a short axis.
function logarithmic() {
  return {
    type: 'logarithmic',
    grid: {color: '#edf0f4'},
    afterBuildTicks(axis) {
      const powers = axis.ticks.filter(({value}) => Math.abs(Math.log10(value) % 1) < 1e-9);
      if (powers.length > 1) axis.ticks = powers;
    },
    ticks: {callback: short, maxRotation: 0, maxTicksLimit: 8},
  };
}

// Bounds that meet in the first round must not magnify their rounding.
function linearAround(value) {
  const margin = Math.max(1e-9, 1e-3 * Math.abs(value));
  return {type: 'linear', suggestedMin: value - margin, suggestedMax: value + margin, grid: {color: '#edf0f4'}, ticks: {maxTicksLimit: 6}};
}

// Both axes are logarithmic, unless `around` gives a value for a linear one to enclose.
export function drawCurves(id, unit, curves, around = null) {
  const tip = {
    title: ([{raw}]) => `${unit} ${Number(raw.x.toPrecision(unit === 'round' ? 15 : 3)).toLocaleString('en', {maximumFractionDigits: 9})}`,
    label: ({dataset, raw}) => `${dataset.label} ${raw.y.toPrecision(around === null ? 3 : 7)}`,
  };
  charts[id] ??= new Chart(id, {
    type: 'line',
    options: {animation: false, maintainAspectRatio: false, interaction: {mode: 'nearest', intersect: false},
              plugins: {legend: {display: false}}},
  });
  const chart = charts[id];
  chart.options.plugins.tooltip = {callbacks: tip};
  chart.options.scales = {x: {...logarithmic(), bounds: 'data', title: {display: true, text: unit, padding: 0}},
                          y: around === null ? logarithmic() : linearAround(around)};
  chart.data.datasets = curves.map(({label, colour, dashed, points}) => ({
    label,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: dashed ? 1.25 : 2,
    borderDash: dashed ? [5, 4] : [],
    pointRadius: points.length < 12 ? 3 : 0,
    data: points.filter(({x, y}) => x > 0 && (around === null ? y > 0 : Number.isFinite(y))),
  })).filter(({data}) => data.length > 0);
  chart.update();
}

// The change from one step's figures to the next, if their bounds prove three digits of it.
function gainText(before, after) {
  if (!before || !after) return '';
  const [low, high] = [after.lower_bound - before.upper_bound, after.upper_bound - before.lower_bound].map((gain) => gain.toPrecision(3));
  return low === high ? `gain ${low}` : '';
}

// `steps` has each step's figures, and `measure` says what they are of. The two bounds are drawn, and they look like one line
// where they meet. A click on a step shows its session.
export function drawSweep({name, first, ids}, steps, measure) {
  const key = JSON.stringify([ids, steps]);
  if (charts.sweep?.key === key) return;
  charts.sweep?.destroy();
  $('save-sweep').onclick = () => download('sweep.csv', [`${name},value,session`, ...ids.map(
      (id, i) => [first + i, steps[i]?.value, id].join(','))].map((line) => `${line}\r\n`).join(''));
  const line = (bound) => ({data: steps.map((step) => step?.[bound]), borderColor: COLOURS.column, backgroundColor: COLOURS.column, pointRadius: 4});
  const tooltip = {filter: ({datasetIndex}) => datasetIndex === 0,
                   callbacks: {label: ({dataIndex: i}) => steps[i]?.value, afterLabel: ({dataIndex: i}) => gainText(steps[i - 1], steps[i])}};
  charts.sweep = Object.assign(new Chart('sweep', {
    type: 'line',
    data: {labels: ids.map((_, i) => first + i),
           datasets: [line('lower_bound'), line('upper_bound')]},
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: {mode: 'index', intersect: false},
      onClick: (_, [point]) => { if (point) location.hash = addressOf([ids[point.index]]); },
      plugins: {legend: {display: false}, tooltip},
      scales: {x: {title: {display: true, text: heading(name), padding: 0}},
               y: {title: {display: true, text: measure.match(/\S.{0,28}(?=\s|$)/g)}, ticks: {maxTicksLimit: 6}}},
    },
  }), {key});
}
