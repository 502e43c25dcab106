// The report that is printed: the question, the guarantee, the map and the rota.
import {$, capital, element, table} from './api.js';

// With more characters than this, the report needs smaller print to stay on one page.
const ROOMY = 2400;

function rotaTable({word, drawn}) {
  const plans = drawn.days.map(({sides: [planner]}) => planner.plan);
  return element('table', {}, ...table([capital(word), ...plans[0].map(({name}) => name || 'Plan')],
                                       plans.map((plan, i) => [String(i + 1), ...plan.map(({text}) => text)])));
}

// Fills in the report from an AnswerView. Its map shows the overall answer, whichever day is on the screen.
export function fillReport(answer) {
  const text = (id, tag = 'p') => element(tag, {}, $(id).textContent);
  const {rota, network} = answer;
  const {day} = rota;
  rota.show(null);
  const map = network ? [element('img', {src: $('map').toDataURL(), alt: 'The map'}),
                         element('p', {className: 'quiet'}, answer.mapKey(), $('invented').hidden ? '' : ' The layout is made up.')] : [];
  rota.show(day);
  const [low, high] = $('range').textContent.split(' to ');
  $('report').replaceChildren(
      element('p', {className: 'quiet'}, $('title').textContent), text('headline', 'h2'), text('findings'),
      element('p', {}, `${$('meaning').textContent} It is proven to be ${low === high ? low : `from ${low} to ${high}`}.`),
      $('comparison').hidden ? '' : element('p', {}, $('comparison').firstChild.textContent), ...map,
      ...(rota.drawn ? [element('h3', {}, 'The rota'), rotaTable(rota)] : []));
  $('report').classList.toggle('long', $('report').textContent.length > ROOMY);
}
