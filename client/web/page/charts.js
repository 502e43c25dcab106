// The charts of sessions' rounds and of a sweep, drawn by Chart.js.
import {addressOf} from './address.js';
import {$, COLOURS, capital, download, heading} from './api.js';

const charts = {};

const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});
const short = (value) => (value >= 1e12 || value < 0.001 ? value.toExponential(0) : compact.format(value));

// Returns a logarithmic axis. It labels only the powers of ten, unless it spans fewer than two.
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

// Returns a linear axis with a margin around `value`, so that bounds that differ only by rounding do not fill the chart.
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

// Draws a sweep of the option `name`. Each of `steps` is {id, count, result}, and has a row in the Table that CompareAnswers
// gives. The first column only names the step, and the second has its value. A click on a step shows its session.
export function drawSweep(name, steps, {columns: [, values, ...others]}) {
  charts.sweep?.destroy();
  $('save-sweep').onclick = () => download('sweep.csv', [`${name},value,session`, ...steps.map(
      ({id, count}, i) => [count, values.texts[i], id].join(','))].map((line) => `${line}\r\n`).join(''));
  // Where the table has a range and not a number, the two lines part to show the bounds.
  const heights = (bound) => values.texts.map(Number).map((value, i) => (Number.isNaN(value) ? steps[i].result.figures[bound] : value));
  const line = (bound) => ({data: heights(bound), borderColor: COLOURS.column, backgroundColor: COLOURS.column, pointRadius: 4});
  const row = (i) => [values, ...others].filter(({texts}) => texts[i]).map((column) => `${column.name.toLowerCase()} ${column.texts[i]}`);
  const tooltip = {filter: ({datasetIndex}) => datasetIndex === 0, callbacks: {label: ({dataIndex}) => row(dataIndex)}};
  charts.sweep = new Chart('sweep', {
    type: 'line',
    data: {labels: steps.map(({count}) => count), datasets: [line('lower_bound'), line('upper_bound')]},
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: {mode: 'index', intersect: false},
      onClick: (_, [point]) => { if (point) location.hash = addressOf([steps[point.index].id]); },
      plugins: {legend: {display: false}, tooltip},
      scales: {x: {title: {display: true, text: heading(name), padding: 0}},
               y: {title: {display: true, text: capital(values.name.toLowerCase())}, ticks: {maxTicksLimit: 6}}},
    },
  });
}
