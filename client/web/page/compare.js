// Another strategy beside the best one: today's plan, or the answer with a place left out.
import {amendAddress, readAddress} from './address.js';
import {$, MOST_LINES, acting, call, createSession, toMessage} from './api.js';

export class Comparison {
  // `other` is null, or a CompareAnswersResponse together with the `name` that the legend gives it.
  constructor(answer, {id, result: {report}}, templates) {
    Object.assign(this, {answer, id, other: null, seen: ''});
    const template = templates.find(({name}) => name === report?.template_name);
    $('what-if').hidden = !template?.options.some(({name}) => name === 'without');
    $('what-if').reset();
    $('what-if').elements.place.placeholder = answer.network ? 'type, or click the map' : 'a target';
    $('what-if').onsubmit = acting(() => this.solveWithout($('what-if').elements.place.value));
    const input = $('today').querySelector('input');
    input.onchange = acting(() => this.score(input.files[0]).finally(() => { input.value = ''; }));
    $('comparison').lastChild.onclick = () => { amendAddress({changed: ''}); this.show(null); };
    $('comparison').hidden = true;
  }

  show(other) {
    this.other = other;
    this.seen = '';
    $('comparison').hidden = !other;
    $('comparison').firstChild.textContent = other ? `${other.text} ${other.weak_spot}`.trim() : '';
    this.answer.rota.show(null);
  }

  // Compares this session's answer with those of the sessions `others`, or with the file `plan`.
  compare(comparison, others, plan) {
    const answers = [this.id, ...others].map((id) => ({session_id: id}));
    return call('CompareAnswers', {comparison, answers, plan, top: MOST_LINES, include_network: true});
  }

  async score(file) {
    const compared = await this.compare('COMPARISON_PLAN', [], await toMessage(file));
    amendAddress({changed: ''});
    this.show({...compared, name: 'Today'});
  }

  // Starts a session for this one's question with one more place left out, and puts it in the address.
  async solveWithout(place) {
    const {model, session: {options}} = await call('GetSession', {id: this.id, include_model: true});
    model.options.push({name: 'without', value: place});
    delete model.spelling;  // Errors should be worded for the page, whichever client asked the first question.
    amendAddress({changed: (await createSession(model, options)).id});
  }

  // Follows the what-if that the address names, while it is solved.
  async update(sessions) {
    const {changed} = readAddress();
    const seen = changed && JSON.stringify([changed, ...sessions.filter(({id}) => id === changed || id === this.id)]);
    if (!changed || seen === this.seen) return;
    const compared = await this.compare('COMPARISON_WHAT_IF', [changed]);
    if (readAddress().changed !== changed) return;
    this.show({...compared, name: 'What if'});
    this.seen = seen;
  }
}
