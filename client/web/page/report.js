// The report that is printed: the question, the guarantee, the map and the rota.
import {$, capital, element, table} from './api.js';
import {walkText} from './walks.js';

// With more characters than this, the report needs smaller print to stay on one page.
const ROOMY = 2400;

function rotaTable({rota, planner, network}) {
  const days = rota.drawn.plans[planner].strategies;
  const guards = days[0].walks.map((_, i) => `Guard ${i + 1}: places, with their times`);
  const cells = ({walks, route, labels}) => (
    walks.length ? walks.map((walk) => walkText(walk, network.graph)) : [route ?? labels.join(', ')]);
  return element('table', {}, ...table([capital(rota.word), ...(guards.length ? guards : ['Plan'])],
                                       days.map((plan, i) => [String(i + 1), ...cells(plan)])));
}

// The map shows the overall answer, whichever day the screen has.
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
      ...(rota.drawn ? [element('h3', {}, 'The rota'), rotaTable(answer)] : []));
  $('report').classList.toggle('long', $('report').textContent.length > ROOMY);
}
