// A slider over the rounds whose iterates the server has kept. Its last stop is the answer itself.
import {amendAddress, readAddress} from './address.js';
import {$, acting, call} from './api.js';

// A replay lasts about this long, however many rounds it has, unless that would be too slow to look like movement.
const REPLAY_MS = 12000;
const LONGEST_FRAME_MS = 400;

export class Replay {
  // onFrame(round) gets a round with its iterates, or null for the answer.
  constructor(id, onFrame) {
    Object.assign(this, {id, onFrame, frames: [], played: null, timer: null});
    $('replay').hidden = true;
    $('frame').oninput = () => { this.pause(); this.show(Number($('frame').value)); };
    $('play').onclick = acting(async () => (this.timer ? this.pause() : this.play()));
    this.pause();
  }

  async update({result, latest_round: latest, state}) {
    const place = Number($('frame').value);
    const scrubbing = this.frames.length > 0 && (this.timer || place < this.frames.length);
    // The iterates are large, so a running session's are fetched again only when its rounds have doubled.
    const due = state === 'STATE_FINISHED' ? result.rounds !== this.played : Number(result.rounds) >= 2 * Number(this.played);
    if (!latest || scrubbing || !due) return;
    const {rounds} = await call('history', {id: this.id, after: 0, iterates: '1'});
    if (this.stopped) return;
    Object.assign(this, {frames: rounds, played: result.rounds});
    $('replay').hidden = rounds.length < 2;
    $('frame').max = rounds.length;
    const wanted = Number(readAddress().round || Infinity);
    const found = rounds.findIndex(({round}) => Number(round) >= wanted);
    this.show(found < 0 ? rounds.length : found);
  }

  show(place) {
    const frame = this.frames[place] ?? null;
    $('frame').value = place;
    $('frame-name').textContent = frame ? `Round ${Number(frame.round).toLocaleString('en')}` : 'The answer';
    // Browsers limit how often the address may change.
    if (!this.timer) amendAddress({round: frame?.round ?? ''});
    this.onFrame(frame);
  }

  play() {
    $('play').textContent = 'Pause';
    if (Number($('frame').value) >= this.frames.length) this.show(0);
    this.timer = setInterval(() => {
      const next = Number($('frame').value) + 1;
      if (next >= this.frames.length) this.pause();
      this.show(next);
    }, Math.min(REPLAY_MS / this.frames.length, LONGEST_FRAME_MS));
  }

  pause() {
    if (this.timer) amendAddress({round: this.frames[Number($('frame').value)]?.round ?? ''});
    clearInterval(this.timer);
    this.timer = null;
    $('play').textContent = 'Replay';
  }

  // Stops the replay for good, when another session is shown.
  stop() {
    clearInterval(this.timer);
    this.stopped = true;
  }
}
