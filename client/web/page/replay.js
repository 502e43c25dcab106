// A slider over the rounds whose iterates the server has kept. Its last stop is the answer itself.
import {amendAddress, readAddress} from './address.js';
import {$, PLAYERS, acting, call, describePlays} from './api.js';

// A replay lasts about this long, however many rounds it has, unless that would be too slow to look like movement.
const REPLAY_MS = 12000;
const LONGEST_FRAME_MS = 400;

// Returns a round's iterates as a Play. A player who has no iterate is left out, and is then shown as in the answer.
const playOf = (round) => Object.fromEntries(
    PLAYERS.filter((player) => round[player]?.iterate.length).map((player) => [player, {marginals: round[player].iterate}]));

export class Replay {
  // onFrame(sides) gets the Sides that were played in the round on show, or null for the answer.
  constructor(id, onFrame) {
    Object.assign(this, {id, onFrame, frames: [], played: null, timer: null});
    $('replay').hidden = true;
    $('frame').oninput = acting(() => { this.pause(); return this.show(Number($('frame').value)); });
    $('play').onclick = acting(async () => (this.timer ? this.pause() : this.play()));
    this.pause();
  }

  async update({result, latest_round: latest, state}) {
    const place = Number($('frame').value);
    const scrubbing = this.frames.length > 0 && (this.timer || place < this.frames.length);
    // The iterates are large, so a running session's are fetched again only when its rounds have doubled.
    const due = state === 'STATE_FINISHED' ? result.rounds !== this.played : Number(result.rounds) >= 2 * Number(this.played);
    if (!latest || scrubbing || !due) return;
    const {rounds} = await call('GetHistory', {id: this.id, iterates: true});
    if (this.stopped) return;
    Object.assign(this, {frames: rounds, plays: null, played: result.rounds});
    $('replay').hidden = rounds.length < 2;
    $('frame').max = rounds.length;
    const wanted = Number(readAddress().round || Infinity);
    const found = rounds.findIndex(({round}) => Number(round) >= wanted);
    await this.show(found < 0 ? rounds.length : found);
  }

  // The server describes all the frames in one call, which is made when the first of them is wanted.
  describeFrames() {
    this.plays ??= describePlays(this.id, this.frames.map(playOf)).catch((error) => {
      this.plays = null;
      throw error;
    });
    return this.plays;
  }

  async show(place) {
    const frame = this.frames[place] ?? null;
    $('frame').value = place;
    // Browsers limit how often the address may change.
    if (!this.timer) amendAddress({round: frame?.round ?? ''});
    const sides = frame && (await this.describeFrames())[place].sides;
    if (this.stopped || Number($('frame').value) !== place) return;
    $('frame-name').textContent = frame ? `Round ${Number(frame.round).toLocaleString('en')}` : 'The answer';
    this.onFrame(sides);
  }

  async play() {
    await this.describeFrames();
    if (this.stopped || this.timer) return;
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
