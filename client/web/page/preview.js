// What is on show before a solve: the examples, or the form's file as it was understood.
import {$, acting, element, heading, inFormWords, table} from './api.js';
import {verticesAt} from './places.js';

export function showExamples(templates, onChosen) {
  $('examples').replaceChildren(...templates.map((template) => element(
      'button', {onclick: acting(() => onChosen(template)), value: template.name},
      element('b', {}, template.name ? heading(template.name) : 'Matrix game'), template.help)));
}

// `form.found` is the server's InspectModelResponse.
export function showReading(form, map) {
  const {graph, preview, understood, notes, skipped = []} = form.found;
  $('preview').textContent = form.file.name + (graph ? `: ${graph.num_vertices.toLocaleString('en')} junctions` : '');
  $('read').textContent = inFormWords([understood && `Read: ${understood}.`, ...notes, ...skipped.map((what) => `Skipped ${what}.`)].filter(Boolean).join('\n'));
  const columns = preview?.columns ?? [];
  $('cells').hidden = !columns.length;
  $('cells').firstChild.replaceChildren(...table(
      columns.map(({name}) => name), (columns[0]?.texts ?? []).map((_, row) => columns.map(({texts}) => texts[row]))));
  $('map-panel').hidden = !graph;
  $('invented').hidden = true;
  form.form.classList.remove('mapped');
  if (!graph) return;
  // Every vertex that the form names is marked as a start, except those of the option `to`.
  const given = form.placeFields.filter(({value}) => value);
  const [starts, ends] = [false, true].map((isEnd) => (
    given.filter(({name}) => (name === 'to') === isEnd).flatMap(({value}) => verticesAt(graph, value))));
  $('legend').replaceChildren(form.drawing ? element('span', {}, 'Drag from the centre of the circle to its edge') : '');
  map.show(graph, {layers: [], starts, ends, bases: given.some(({name}) => name === 'base'), onPick: (name) => form.pick(name),
                   circles: form.circles, drawing: form.drawing});
  form.form.classList.toggle('mapped', Boolean(map.places.metres));
}
