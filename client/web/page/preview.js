// What is on show before a solve: the examples, or the form's file as it was understood.
import {$, acting, element, heading, inFormWords, table} from './api.js';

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
  if (!graph) return;
  // Every vertex that the form names is marked as a start, except those of the option `to`.
  const given = form.controls.filter(({dataset, value}) => dataset.kind === 'OPTION_KIND_VERTEX' && value);
  const [starts, ends] = [false, true].map((isEnd) => (
    given.filter(({name}) => (name === 'to') === isEnd).map(({value}) => graph.vertex_labels.indexOf(value)).filter((v) => v >= 0)));
  $('legend').replaceChildren();
  map.show(graph, {layers: [], starts, ends, bases: given.some(({name}) => name === 'base'), onPick: (name) => form.pick(name)});
}
