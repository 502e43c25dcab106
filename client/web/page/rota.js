// The plans drawn for a session, and the one on show. They are kept in this tab's storage and not in
// the address, since a rota is worth nothing once the other side has seen it.
import {$, PLAYERS, acting, call, capital, describePlays, exportButton} from './api.js';

export class Rota {
  // The second argument is the session's DescribeAnswerResponse. onChange() is called whenever another plan is put on show.
  // `drawn` is null, or has both players' Samples in `plans` and a PlayDescription for each of the `days`.
  constructor(id, {plan_word: word, sides: [planner]}, onChange) {
    Object.assign(this, {id, planner, word, onChange, day: null, drawn: JSON.parse(sessionStorage.getItem(`days ${id}`))});
    if (this.drawn) this.day = 0;
    $('plan-word').textContent = `${word}s`;
    $('draw').onsubmit = acting(async () => { await this.draw(); this.show(0); });
    $('earlier').onclick = () => this.show(((this.day ?? 0) + this.count - 1) % this.count);
    $('later').onclick = () => this.show(((this.day ?? -1) + 1) % this.count);
    $('overall').onclick = () => this.show(null);
  }

  get count() { return this.drawn.days.length; }
  // These give both Sides of the day on show, and one player's PureStrategy in it. They are undefined if no day is on show.
  get sides() { return this.day === null ? undefined : this.drawn.days[this.day].sides; }
  planOf(player) { return this.day === null ? undefined : this.drawn.plans[player].strategies[this.day]; }

  async draw() {
    const plans = await call('SampleSession', {id: this.id, count: Number($('draw').elements.count.value)});
    const plays = plans.row.strategies.map((_, day) => (
      Object.fromEntries(PLAYERS.map((player) => [player, {mixture: [plans[player].strategies[day]]}]))));
    this.drawn = {plans, days: await describePlays(this.id, plays)};
    try {
      sessionStorage.setItem(`days ${this.id}`, JSON.stringify(this.drawn));
    } catch {
      // It is too large to keep. An earlier one must not come back in its place.
      sessionStorage.removeItem(`days ${this.id}`);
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
    const {player, rota_formats: formats} = this.planner;
    $('save-rota').replaceChildren(...formats.map((format) => (
      exportButton({answer: {session_id: this.id}, name: `plans.${format}`, contents: 'EXPORT_ROTA', player, ...this.drawn.plans}))));
  }
}
