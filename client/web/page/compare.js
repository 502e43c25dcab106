// Another strategy beside the best one: today's plan, or the answer with a place left out.
import {amendAddress, readAddress} from './address.js';
import {$, acting, call} from './api.js';

function marginalsOf({marginals, mixture}, count) {
  if (marginals.length) return marginals;
  const sums = new Float64Array(count);
  for (const {elements, amounts, probability} of mixture) elements.forEach((e, i) => { sums[e] += probability * (amounts[i] ?? 1); });
  return sums;
}

export class Comparison {
  // `other` is null, or {name, game, marginals, text}, with the marginals of one player or of both.
  constructor(answer, {id, result: {report}}, templates) {
    Object.assign(this, {answer, id, other: null, seen: ''});
    const template = templates.find(({name}) => name === report?.template_name);
    $('what-if').hidden = !template?.options.some(({name}) => name === 'without');
    $('what-if').reset();
    $('what-if').elements.place.placeholder = answer.network ? 'type, or click the map' : 'a target';
    $('what-if').onsubmit = acting(async () => {
      const {id: changed} = await call('without', {id, place: $('what-if').elements.place.value}, '');
      amendAddress({changed});
    });
    const input = $('today').querySelector('input');
    input.onchange = acting(() => this.score(input.files[0]).finally(() => { input.value = ''; }));
    $('comparison').lastChild.onclick = () => { amendAddress({changed: ''}); this.show(null); };
    $('comparison').hidden = true;
  }

  show(other) {
    this.other = other;
    this.seen = '';
    $('comparison').hidden = !other;
    $('comparison').firstChild.textContent = other?.text ?? '';
    this.answer.rota.show(null);
  }

  async score(file) {
    const {planner, game, result} = this.answer;
    const {strategy, score, text} = await call('score', {id: this.id, name: file.name, player: planner}, file);
    const reply = score.best_reply.route ?? score.best_reply.labels.slice(0, 12).join(', ');
    const marginals = {[planner]: marginalsOf(strategy, result[planner].marginals.length),
                       [planner === 'row' ? 'column' : 'row']: marginalsOf({marginals: [], mixture: [{...score.best_reply, probability: 1}]},
                                                                           result[planner === 'row' ? 'column' : 'row'].marginals.length)};
    amendAddress({changed: ''});
    this.show({name: 'Today', game, marginals, text: `${text} Its weak spot: ${reply}.`});
  }

  // Follows the what-if that the address names, while it is solved.
  async update(sessions) {
    const {changed} = readAddress();
    const seen = changed && JSON.stringify([changed, ...sessions.filter(({id}) => id === changed || id === this.id)]);
    if (!changed || seen === this.seen) return;
    const {session, game} = await call('session', {id: changed, sets: '1'});
    const change = await call('change', {id: this.id, changed});
    if (readAddress().changed !== changed) return;
    const {result, title} = session;
    this.show({name: 'What if', game, marginals: {row: result.row.marginals, column: result.column.marginals},
               text: `${title.match(/, without .*/)?.[0].replace(', w', 'W') ?? 'With that change'}, ${change}`});
    this.seen = seen;
  }
}
