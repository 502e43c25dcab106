// The plans drawn for a session, and the one on show. They are kept in this tab's storage and not in
// the address, since a rota is worth nothing once the other side has seen it.
import {$, acting, call, capital, download, element} from './api.js';

export class Rota {
  // onChange() follows each change of the plan on show.
  constructor({id, result: {report}}, planner, onChange) {
    const word = report?.plan_word || 'day';
    Object.assign(this, {id, planner, word, onChange, day: null, drawn: JSON.parse(sessionStorage.getItem(`rota ${id}`))});
    if (this.drawn) this.day = 0;
    $('plan-word').textContent = `${word}s`;
    $('draw').onsubmit = acting(async () => { await this.draw(); this.show(0); });
    $('earlier').onclick = () => this.show(((this.day ?? 0) + this.count - 1) % this.count);
    $('later').onclick = () => this.show(((this.day ?? -1) + 1) % this.count);
    $('overall').onclick = () => this.show(null);
  }

  get count() { return this.drawn.plans[this.planner].strategies.length; }
  // The player's plan on show, if one is.
  planOf(player) { return this.day === null ? undefined : this.drawn.plans[player].strategies[this.day]; }

  async draw() {
    this.drawn = await call('plans', {id: this.id, count: $('draw').elements.count.value, player: this.planner}, '');
    try {
      sessionStorage.setItem(`rota ${this.id}`, JSON.stringify(this.drawn));
    } catch {
      // It is too large to keep. An earlier one must not come back in its place.
      sessionStorage.removeItem(`rota ${this.id}`);
    }
  }

  show(day) {
    this.day = day;
    this.onChange();
  }

  showControls() {
    $('stepper').hidden = !this.drawn;
    if (!this.drawn) return;
    $('day').textContent = this.day === null ? `${this.count} ${this.word}s` : `${capital(this.word)} ${this.day + 1} of ${this.count}`;
    $('save-rota').replaceChildren(...Object.entries(this.drawn.files).map(
        ([name, text]) => element('button', {onclick: () => download(name, text)}, name)));
  }
}
