// The form for a new question. Its fields come from the server's list of templates.
import {$, acting, call, createSession, element, fromMessage, heading, numberIn, say, stoppingIn, toMessage} from './api.js';
import {circleIn, suggestions} from './places.js';

const MOST_SUGGESTED = 200;
const MOST_SWEPT = 50;
// A template's first few options are shown at once, and the rest on request.
const SHOWN_AT_ONCE = 7;
// An option with a longer help than this takes the form's whole width.
const SHORT_HELP = 70;
// This entry in the list of questions stands for all those that the file does not fit.
const OTHERS = '…';
const NODES = {name: 'nodes', kind: 'OPTION_KIND_FILE', choices: [], for_reading: true,
               help: 'a table with an id for each junction, and its x and y or its worth'};

export class QuestionForm {
  // onPreview() is called when the file or its starts and ends change. onSubmitted(ids, sweep) follows a solve's start.
  constructor({templates, engines}, onPreview, onSubmitted) {
    Object.assign(this, {templates, engines, onPreview, onSubmitted, form: $('new'), file: null, found: null, asked: 0});
    const {as} = this.form.elements;
    this.offer([]);
    $('engines').replaceChildren(...engines.filter((engine) => !engine.is_method).map(({name}) => (
      element('label', {}, element('input', {type: 'checkbox', name: 'engine', value: name, checked: name === 'auto'}), name))));
    as.onchange = () => {
      if (as.value === OTHERS) this.offer([]);
      this.showTemplate();
      this.inspect();
    };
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
    this.inspect();
  }

  get template() { return this.templates.find(({name}) => name === this.form.elements.as.value); }
  get needsFile() { return this.template.input !== 'INPUT_KIND_NONE'; }
  get placeFields() { return this.controls.filter(({dataset}) => dataset.kind === 'OPTION_KIND_VERTEX'); }
  // These are the circles that the fields give. Those of the option `to` are ends, and the others are starts.
  get circles() { return this.placeFields.filter(({value}) => circleIn(value)).map(({name, value}) => ({...circleIn(value), isEnd: name === 'to'})); }
  get controls() { return [...this.form.querySelectorAll('[data-kind]')]; }

  // Lists the templates with these names, or all if there are none.
  offer(names) {
    const offered = names.length ? names.map((wanted) => this.templates.find(({name}) => name === wanted)) : this.templates;
    this.form.elements.as.replaceChildren(
        ...offered.map(({name, help}) => element('option', {value: name, title: help}, name ? heading(name) : help)),
        ...(names.length ? [element('option', {value: OTHERS}, 'Another question…')] : []));
  }

  // Offers the questions that fit the file. The one already chosen stays, with its fields, if it is among them.
  async choose(file) {
    if (!file) return;
    const asked = ++this.asked;
    const chosen = this.template.name;
    this.file = file;
    $('file-name').textContent = file.name;
    $('solve').disabled = true;
    const {templates: fitting} = await toMessage(file).then((message) => call('InspectModel', {model: {file: message}}))
        .catch(() => ({templates: []}));
    if (asked !== this.asked) return;
    this.offer(fitting);
    const stays = (chosen && fitting.includes(chosen)) || (!fitting.length && this.templates.find(({name}) => name === chosen).input !== 'INPUT_KIND_NONE');
    if (stays) this.form.elements.as.value = chosen; else this.showTemplate();
    await this.inspect();
  }

  async solveExample({name, example: {file, nodes, options}}) {
    this.offer([]);
    this.form.elements.as.value = name;
    this.showTemplate();
    if (file) [this.file, $('file-name').textContent] = [fromMessage(file), file.name];
    for (const option of [...options, ...(nodes ? [{name: 'nodes', file: nodes}] : [])]) {
      const control = this.controls.find((known) => known.name === option.name);
      const files = new DataTransfer();
      if (option.file) files.items.add(fromMessage(option.file));
      if (option.file) control.files = files.files; else control.value = option.value;
    }
    await this.inspect();
    await this.submit();
  }

  control({name, kind, choices, for_reading: reading}) {
    const options = kind === 'OPTION_KIND_SWITCH' ? [['true', 'yes'], ...(reading ? [['false', 'no']] : [])]
        : choices.slice(reading ? 0 : 1).map((choice) => [choice, choice]);
    const control = options.length
      ? element('select', {name}, ...[['', reading ? 'detect' : choices[0] ?? 'no'], ...options].map(([value, text]) => element('option', {value}, text)))
      : element('input', {name, type: kind === 'OPTION_KIND_FILE' ? 'file' : 'text', autocomplete: 'off', placeholder: {
        OPTION_KIND_COUNT: '2, or 1..6', OPTION_KIND_COLUMN: 'column', OPTION_KIND_VERTEX: 'type, or click map'}[kind] ?? ''});
    Object.assign(control.dataset, {kind, reading});
    if (kind === 'OPTION_KIND_COLUMN') control.setAttribute('list', 'columns');
    if (reading) control.onchange = () => this.inspect();
    if (kind !== 'OPTION_KIND_VERTEX') return control;
    control.setAttribute('list', 'vertices');
    control.onchange = () => this.onPreview();
    control.onfocus = control.oninput = () => {
      this.picking = control;
      const names = this.found?.graph ? suggestions(this.found.graph, control.value) : [];
      $('vertices').replaceChildren(...names.slice(0, MOST_SUGGESTED).map((value) => element('option', {value})));
    };
    return control;
  }

  // Returns the buttons after which a drag on the map puts a circle in the last field of this label.
  circleButtons(label) {
    const button = (side, text) => element('button', {type: 'button', value: side, title: `Draw a circle on the map, and take the junctions ${side} it`, onclick: () => {
      this.picking = [...label.querySelectorAll('input')].at(-1);
      this.drawing = this.drawing?.side === side && this.drawing.label === label ? null : {side, label, isEnd: this.picking.name === 'to'};
      this.onPreview();
    }}, text);
    return element('div', {className: 'circles'}, 'Circle: ', button('within', 'inside'), button('beyond', 'outside'));
  }

  field(option) {
    const help = element('span', {}, option.help);
    const className = option.kind === 'OPTION_KIND_FILE' || option.help.length > SHORT_HELP ? 'wide' : '';
    const label = element('label', {className}, option === NODES ? 'Junctions' : heading(option.name), this.control(option), help);
    if (option.kind === 'OPTION_KIND_VERTEX') label.append(this.circleButtons(label));
    if (!option.repeats) return label;
    const onclick = () => label.insertBefore(this.control(option), help).focus();
    return element('div', {className: `several ${className}`}, label,
                   element('button', {type: 'button', title: `Another ${option.name}`, onclick}, '+'));
  }

  showTemplate() {
    const {options, help, name, input} = this.template;
    const first = options.filter((option) => !option.for_reading && option.name !== 'without').slice(0, SHOWN_AT_ONCE);
    $('template-help').textContent = name ? help : '';
    $('options').replaceChildren(...[...(input === 'INPUT_KIND_NETWORK' ? [NODES] : []), ...first].map((option) => this.field(option)));
    $('more-options').replaceChildren(...options.filter((option) => !first.includes(option) && (this.needsFile || !option.for_reading))
        .map((option) => this.field(option)));
    $('drop').hidden = !this.needsFile;
  }

  // Returns the question as a Model, with the options of these controls.
  async model(controls) {
    const {name: template} = this.template;
    const [file, ...given] = await Promise.all([
      this.needsFile ? toMessage(this.file) : undefined,
      ...controls.filter(({value}) => value).map(async ({name, value, files}) => (files ? {name, file: await toMessage(files[0])} : {name, value})),
    ]);
    return {template_name: template, file, nodes: given.find(({name}) => name === NODES.name)?.file,
            options: given.filter(({name}) => name !== NODES.name)};
  }

  // Learns how the file is read, with its columns and vertices. A slow answer about an earlier file is dropped.
  async inspect() {
    const asked = ++this.asked;
    $('options').hidden = this.needsFile && !this.file && !this.template.name;
    $('solve').disabled = this.needsFile && !this.file;
    if (!this.file || !this.needsFile) return;
    const found = await this.model(this.controls.filter(({dataset}) => dataset.reading === 'true'))
        .then((model) => call('InspectModel', {model})).catch((error) => ({columns: [], notes: [], error}));
    if (asked !== this.asked) return;
    say('message', found.error?.message ?? '', true);
    $('columns').replaceChildren(...found.columns.map((value) => element('option', {value})));
    this.found = found;
    this.onPreview();
  }

  // Puts a place on the map in the field that was last in focus, or else in the first empty one.
  pick(name) {
    const fields = this.placeFields;
    const field = fields.includes(this.picking) ? this.picking : fields.find(({value}) => !value) ?? fields.at(-1);
    if (field) field.value = name;
    this.picking = this.drawing = null;
    this.onPreview();
  }

  // Returns SolveOptions for each engine that is ticked. An option for learning goes only to the engines that take it. If none
  // does it goes to all, so that the server says why not.
  solveOptions() {
    const ticked = new FormData(this.form).getAll('engine');
    const engines = this.engines.filter(({name}) => ticked.includes(name));
    if (!engines.length) throw new Error('No engine is ticked. Tick one or more.');
    const suits = (engine, name) => engine.options.includes(name) || !engines.some(({options}) => options.includes(name));
    const {learner, select, step_size: step, step_decay: decay, max_plans: plans} = this.form.elements;
    const shared = {...stoppingIn(this.form), select: select.value, max_plans: numberIn(plans), label: $('run-label').value.trim()};
    if (shared.max_plans % 1) throw new Error(`“Most plans” is ${plans.value}. Give a whole number.`);
    const learning = Object.entries({learner: learner.value || undefined, step_size: numberIn(step), step_decay: numberIn(decay),
                                     gaps: $('gaps').checked || undefined});
    return engines.map((engine) => ({engine: engine.name, ...shared, ...Object.fromEntries(learning.filter(([name]) => suits(engine, name)))}));
  }

  async submit() {
    ++this.asked;
    const range = (control) => control.dataset.kind === 'OPTION_KIND_COUNT' && control.value.match(/^(\d+)\.\.(\d+)$/);
    const swept = this.controls.find(range);
    const [first, last] = swept ? range(swept).slice(1).map(Number) : [0, 0];
    if (last < first || last - first >= MOST_SWEPT) throw new Error(`A sweep must go upward, in at most ${MOST_SWEPT} steps.`);
    const engines = this.solveOptions();
    if (swept && engines.length > 1) throw new Error('A sweep takes one engine. Tick one, or give one count.');
    const model = await this.model(this.controls);
    const ids = [];
    for (let count = first; count <= last; count++) {
      if (swept) model.options.find(({name}) => name === swept.name).value = String(count);
      for (const options of engines) {
        const {id, result} = await createSession(model, options);
        ids.push(id);
        if (this.circles.length) sessionStorage.setItem(`circles ${id}`, JSON.stringify(this.circles));
        say('message', result.report.notes.join('\n'));
      }
    }
    this.onSubmitted(ids, swept ? [swept.name, first, ...ids].join(',') : '');
  }
}
