// The three charts of a session's rounds, drawn by Chart.js.
export const COLOURS = {row: '#1d63c4', column: '#d9600f'};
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

export function drawCharts(rounds) {
  // Bounds that meet in the first round must not magnify their rounding.
  const value = rounds.at(-1)?.upper_bound ?? 0;
  const margin = Math.max(1e-9, 1e-3 * Math.abs(value));
  draw('bounds', rounds, [['upper', '#7b3fb5', (r) => r.upper_bound], ['lower', '#12897a', (r) => r.lower_bound]],
       {type: 'linear', suggestedMin: value - margin, suggestedMax: value + margin,
        grid: {color: '#edf0f4'}, ticks: {maxTicksLimit: 6}});
  draw('gap', rounds, [['certified gap', '#1c2733', (r) => r.upper_bound - r.lower_bound],
                       ['proven bound', '#8492a1', (r) => r.gap_bound, true]]);
  // Only the learning engines have a regret.
  const learns = rounds.some((round) => round.row?.regret !== undefined);
  document.getElementById('regret-panel').hidden = !learns;
  if (!learns) return;
  draw('regret', rounds, ['row', 'column'].flatMap((player) => [
    [player, COLOURS[player], (r) => r[player]?.regret],
    [`${player} bound`, COLOURS[player], (r) => r[player]?.regret_bound, true]]));
}
