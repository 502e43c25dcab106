// The chart of a sweep, drawn by Chart.js.
import {addressOf} from './address.js';
import {$, COLOURS, capital, download, heading} from './api.js';

let chart = null;

// Draws a sweep of the option `name`. Each of `steps` is {id, count, result}, and has a row in the Table that CompareAnswers
// gives. The first column only names the step, and the second has its value. A click on a step shows its session.
export function drawSweep(name, steps, {columns: [, values, ...others]}) {
  chart?.destroy();
  $('save-sweep').onclick = () => download('sweep.csv', [`${name},value,session`, ...steps.map(
      ({id, count}, i) => [count, values.texts[i], id].join(','))].map((line) => `${line}\r\n`).join(''));
  // Where the table has a range and not a number, the two lines part to show the bounds.
  const heights = (bound) => values.texts.map(Number).map((value, i) => (Number.isNaN(value) ? steps[i].result.figures[bound] : value));
  const line = (bound) => ({data: heights(bound), borderColor: COLOURS.column, backgroundColor: COLOURS.column, pointRadius: 4});
  const row = (i) => [values, ...others].filter(({texts}) => texts[i]).map((column) => `${column.name.toLowerCase()} ${column.texts[i]}`);
  const tooltip = {filter: ({datasetIndex}) => datasetIndex === 0, callbacks: {label: ({dataIndex}) => row(dataIndex)}};
  chart = new Chart('sweep', {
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
