// The form for a new question. Its fields come from the server's list of templates.
import {$, acting, call, element, say} from './api.js';

const MOST_SUGGESTED = 200;
const MOST_SWEPT = 50;
// A template's first few options are shown at once, and the rest on request.
const SHOWN_AT_ONCE = 7;

const heading = (name) => name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');

export class QuestionForm {
  // onPreview() is called when the network or its starts and ends change. onSubmitted(ids, sweep) follows a solve's start.
  constructor({templates, engines}, onPreview, onSubmitted) {
    Object.assign(this, {templates, engines, onPreview, onSubmitted, form: $('new'), file: null, graph: null, asked: 0});
    const {as} = this.form.elements;
    as.replaceChildren(...templates.map(({name, help}) => element('option', {value: name, title: help}, name ? heading(name) : help)));
    $('engines').replaceChildren(...engines.filter((engine) => !engine.is_method).map(({name}) => (
      element('label', {}, element('input', {type: 'checkbox', name: 'engine', value: name, checked: name === 'auto'}), name))));
    as.onchange = () => this.showTemplate();
    this.form.onsubmit = acting(() => this.submit());
    $('file').onchange = () => this.choose($('file').files[0]);
    for (const type of ['dragover', 'dragleave', 'drop']) {
      window.addEventListener(type, (event) => {
        event.preventDefault();
        $('drop').classList.toggle('over', type === 'dragover');
        if (type === 'drop') this.choose(event.dataTransfer.files[0]);
      });
    }
    this.showTemplate();
  }

  get template() { return this.templates.find(({name}) => name === this.form.elements.as.value); }
  get needsFile() { return this.template.input !== 'INPUT_KIND_NONE'; }
  get controls() { return [...this.form.querySelectorAll('[data-kind]')]; }
  values(name) { return this.controls.filter((control) => control.name === name && control.value).map(({value}) => value); }

  choose(file) {
    if (!file) return;
    this.file = file;
    $('file-name').textContent = file.name;
    this.inspect();
  }

  control({name, kind, choices, for_reading: reading}) {
    const options = kind === 'OPTION_KIND_SWITCH' ? [['true', 'yes'], ...(reading ? [['false', 'no']] : [])]
        : choices.slice(reading ? 0 : 1).map((choice) => [choice, choice]);
    const control = options.length
      ? element('select', {name}, ...[['', reading ? 'detect' : choices[0] ?? 'no'], ...options].map(([value, text]) => element('option', {value}, text)))
      : element('input', {name, autocomplete: 'off', placeholder: {
        OPTION_KIND_COUNT: '1, or 1..6', OPTION_KIND_COLUMN: 'column', OPTION_KIND_VERTEX: 'type, or click map'}[kind] ?? ''});
    Object.assign(control.dataset, {kind, reading});
    if (kind === 'OPTION_KIND_COLUMN') control.setAttribute('list', 'columns');
    if (reading) control.onchange = () => this.inspect();
    if (kind !== 'OPTION_KIND_VERTEX') return control;
    control.setAttribute('list', 'vertices');
    control.onchange = () => this.onPreview();
    control.onfocus = control.oninput = () => {
      this.picking = control;
      const typed = control.value.toLowerCase();
      const names = (this.graph?.vertex_labels ?? []).filter((label) => label.toLowerCase().includes(typed));
      $('vertices').replaceChildren(...names.slice(0, MOST_SUGGESTED).map((value) => element('option', {value})));
    };
    return control;
  }

  field(option) {
    const label = element('label', {title: option.help}, heading(option.name), this.control(option));
    if (!option.repeats) return label;
    const onclick = () => label.appendChild(this.control(option)).focus();
    return element('div', {className: 'several'}, label, element('button', {type: 'button', title: `Another ${option.name}`, onclick}, '+'));
  }

  showTemplate() {
    const {options, help, name} = this.template;
    const first = options.filter((option) => !option.for_reading).slice(0, SHOWN_AT_ONCE);
    $('template-help').textContent = name ? help : '';
    $('options').replaceChildren(...first.map((option) => this.field(option)));
    $('more-options').replaceChildren(...options.filter((option) => !first.includes(option) && (this.needsFile || !option.for_reading))
        .map((option) => this.field(option)));
    $('drop').hidden = !this.needsFile;
    this.inspect();
  }

  parameters(controls, swept = {}) {
    return [['as', this.template.name], ['name', this.needsFile ? this.file.name : ''],
            ...controls.filter(({value}) => value).map(({name, value}) => ['option', `${name}=${swept[name] ?? value}`])];
  }

  // Learns the file's columns and vertices. A slow answer about an earlier file is dropped.
  async inspect() {
    const asked = ++this.asked;
    $('solve').disabled = this.needsFile && !this.file;
    if (!this.file || !this.template.name || !this.needsFile) return;
    const reading = this.controls.filter(({dataset}) => dataset.reading === 'true');
    const found = await call('inspect', this.parameters(reading), this.file).catch((error) => ({columns: [], error}));
    if (asked !== this.asked) return;
    say('message', found.error?.message ?? '', true);
    $('columns').replaceChildren(...found.columns.map((value) => element('option', {value})));
    this.graph = found.graph;
    if (this.graph) this.onPreview();
  }

  // Puts a vertex of the map in the field that was last in focus, or else in the first empty one.
  pick(name) {
    const fields = this.controls.filter(({dataset}) => dataset.kind === 'OPTION_KIND_VERTEX');
    const field = fields.includes(this.picking) ? this.picking : fields.find(({value}) => !value) ?? fields.at(-1);
    if (field) field.value = name;
    this.picking = null;
    this.onPreview();
  }

  // For each engine that is ticked. An option for learning goes only to those that take it, unless none does.
  solvingParameters() {
    const ticked = new FormData(this.form).getAll('engine');
    const engines = this.engines.filter(({name}) => ticked.includes(name));
    if (!engines.length) throw new Error('No engine is ticked. Tick one or more.');
    const suits = (engine, name) => engine.options.includes(name) || !engines.some(({options}) => options.includes(name));
    return engines.map((engine) => [['engine', engine.name], ...['relative_gap', 'time_limit', 'learner', 'step_size', 'step_decay']
        .filter((name) => suits(engine, name)).map((name) => [name, this.form.elements[name].value])]);
  }

  async submit() {
    ++this.asked;
    const range = (control) => control.dataset.kind === 'OPTION_KIND_COUNT' && control.value.match(/^(\d+)\.\.(\d+)$/);
    const swept = this.controls.find(range);
    const [first, last] = swept ? range(swept).slice(1).map(Number) : [0, 0];
    if (last < first || last - first >= MOST_SWEPT) throw new Error(`A sweep must go upward, in at most ${MOST_SWEPT} steps.`);
    const engines = this.solvingParameters();
    if (swept && engines.length > 1) throw new Error('A sweep takes one engine. Tick one, or give one count.');
    const ids = [];
    for (let count = first; count <= last; count++) {
      for (const solving of engines) {
        const parameters = [...this.parameters(this.controls, swept ? {[swept.name]: count} : {}), ...solving];
        const {id, result} = await call('submit', parameters, this.needsFile ? this.file : '');
        ids.push(id);
        say('message', result.report.notes.join('\n'));
      }
    }
    this.onSubmitted(ids, swept && {name: swept.name, first, ids});
  }
}
