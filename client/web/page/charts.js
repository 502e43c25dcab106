// The charts of a session's rounds and of a sweep, drawn by Chart.js.
import {$, COLOURS} from './api.js';

// With fewer rounds than this there is no curve to see.
const LEAST_ROUNDS = 5;
const charts = {};

const short = (value) => (value >= 1e4 || value < 0.01 ? value.toExponential(0) : String(value));

// Labels powers of ten, or every tick of a short axis.
function logarithmic() {
  return {
    type: 'logarithmic',
    grid: {color: '#edf0f4'},
    afterBuildTicks(axis) {
      const powers = axis.ticks.filter(({value}) => Math.abs(Math.log10(value) % 1) < 1e-9);
      if (powers.length > 1) axis.ticks = powers;
    },
    ticks: {callback: short, maxRotation: 0, maxTicksLimit: 7},
  };
}

function draw(id, rounds, series, y = logarithmic()) {
  charts[id] ??= new Chart(id, {
    type: 'line',
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: {mode: 'nearest', axis: 'x', intersect: false},
      plugins: {legend: {position: 'bottom', labels: {boxHeight: 0, boxWidth: 18, padding: 8}}},
      scales: {x: {...logarithmic(), min: 1, suggestedMax: 10, title: {display: true, text: 'round', padding: 0}}, y},
    },
  });
  charts[id].data.datasets = series.map(([label, colour, read, dashed]) => ({
    label,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 2,
    borderDash: dashed ? [5, 4] : [],
    pointRadius: rounds.length < 12 ? 3 : 0,
    data: rounds.map((round) => ({x: Number(round.round), y: read(round)}))
        .filter((point) => (y.type === 'logarithmic' ? point.y > 0 : Number.isFinite(point.y))),
  })).filter(({data}) => data.length > 0);
  Object.assign(charts[id].options.scales.y, {suggestedMin: y.suggestedMin, suggestedMax: y.suggestedMax});
  charts[id].update();
}

// `values` has one for each step. A click on a step shows its session.
export function drawSweep({name, first, ids}, values) {
  const key = JSON.stringify([ids, values]);
  if (charts.sweep?.key === key) return;
  charts.sweep?.destroy();
  const gain = (i) => (i > 0 ? `gain ${(values[i] - values[i - 1]).toPrecision(3)}` : '');
  charts.sweep = Object.assign(new Chart('sweep', {
    type: 'line',
    data: {labels: ids.map((_, i) => first + i),
           datasets: [{data: values, borderColor: COLOURS.column, backgroundColor: COLOURS.column, pointRadius: 4}]},
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: {mode: 'index', intersect: false},
      onClick: (_, [point]) => { if (point) location.hash = ids[point.index]; },
      plugins: {legend: {display: false}, tooltip: {callbacks: {afterLabel: ({dataIndex}) => gain(dataIndex)}}},
      scales: {x: {title: {display: true, text: name, padding: 0}}, y: {ticks: {maxTicksLimit: 6}}},
    },
  }), {key});
}

export function drawCharts(rounds) {
  // Only the learning engines have a regret.
  const learns = rounds.some((round) => round.row?.regret !== undefined);
  $('convergence').hidden = !learns && rounds.length < LEAST_ROUNDS;
  $('regret-panel').hidden = !learns;
  if ($('convergence').hidden) return;
  // Bounds that meet in the first round must not magnify their rounding.
  const value = rounds.at(-1)?.upper_bound ?? 0;
  const margin = Math.max(1e-9, 1e-3 * Math.abs(value));
  draw('bounds', rounds, [['upper', '#7b3fb5', (r) => r.upper_bound], ['lower', '#12897a', (r) => r.lower_bound]],
       {type: 'linear', suggestedMin: value - margin, suggestedMax: value + margin,
        grid: {color: '#edf0f4'}, ticks: {maxTicksLimit: 6}});
  draw('gap', rounds, [['certified gap', '#1c2733', (r) => r.upper_bound - r.lower_bound],
                       ['proven bound', '#8492a1', (r) => r.gap_bound, true]]);
  if (!learns) return;
  draw('regret', rounds, ['row', 'column'].flatMap((player) => [
    [player, COLOURS[player], (r) => r[player]?.regret],
    [`${player} bound`, COLOURS[player], (r) => r[player]?.regret_bound, true]]));
}
