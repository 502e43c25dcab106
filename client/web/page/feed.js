// The caller's sessions and the outlines of their rounds, kept up to date by one WatchSessions stream.
import {call} from './api.js';
import {stream} from './connection.js';

/**
 * These are the fields of the API's messages that the monitor reads. JSON has a 64-bit integer as a string.
 * @typedef {{round: string, elapsed_seconds: number, lower_bound: number, upper_bound: number}} Round
 * @typedef {{engine: string, rounds: string, elapsed_seconds: number, lower_bound: number, upper_bound: number}} Result
 * @typedef {{label?: string, step_size?: number, step_decay?: number, fixed_step?: boolean}} Options
 * @typedef {{id: string, state: string, title: string, create_time: string, options?: Options, result: Result}} Session
 * @typedef {{sessions?: Session[], removed?: string[], outlines?: {id: string, rounds?: Round[]}[]}} News
 */

/** The server sends at most this many outlines on a stream. */
export const MOST_FOLLOWED = 32;
// The list has this many of the newest sessions.
const MOST_LISTED = 200;
// The wait before a broken stream is opened again doubles from the first of these to the second.
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
// The stream does not give the state of a session that is too old for the list. While one runs, it is read this often.
const UNLISTED_MS = 1000;
// In an outline, a round's number is at most this many times that of the one before, as GetHistoryResponse says.
const SPACING = 1.02;

/**
 * Returns whether `next` may follow `round` in an outline with nothing between them.
 * @param {Round | undefined} round
 * @param {Round} next
 */
export function adjoins(round, next) {
  const number = Number(round?.round ?? 0);
  return Number(next.round) <= Math.max(number + 1, SPACING * number);
}

/**
 * Returns an outline with more rounds. They take the place of any that it has from the first of them on.
 * @param {Round[]} outline
 * @param {Round[]} rounds
 */
function extended(outline, rounds) {
  const kept = outline.filter(({round}) => Number(round) < Number(rounds[0].round));
  // Every message ends with the latest round. Keeping all of those would make the outline grow with the time watched.
  if (kept.length > 1 && adjoins(kept.at(-2), rounds[0])) kept.pop();
  return [...kept, ...rounds];
}

export class Feed {
  /** @type {Session[]} The newest sessions, newest first. A session that changes is replaced by a new object. */
  sessions = [];
  /** @type {Map<string, Round[]>} The outlines that are followed. One that grows is replaced by a new array. */
  outlines = new Map();
  /** This says why the stream is broken, and is empty while it works. */
  trouble = '';
  /** @type {Map<string, Session>} The finished sessions that are followed but are not in the list. */
  #unlisted = new Map();
  /** @type {AbortController | null} */
  #reading = null;
  #unlistedTimer = 0;
  #onNews;

  /** @param {() => void} onNews This is called whenever a session, an outline or `trouble` has changed. */
  constructor(onNews) {
    this.#onNews = onNews;
    // A browser opens only six connections to a host, so a tab that is out of sight gives its own up.
    document.addEventListener('visibilitychange', () => this.#reopen());
  }

  /**
   * Follows the outlines of these sessions and no others. The first call opens the stream.
   * @param {string[]} ids
   */
  follow(ids) {
    const wanted = [...new Set(ids)].slice(0, MOST_FOLLOWED);
    if (this.#reading && wanted.length === this.outlines.size && wanted.every((id) => this.outlines.has(id))) return;
    this.outlines = new Map(wanted.map((id) => [id, this.outlines.get(id) ?? []]));
    this.#unlisted.clear();
    this.#reopen();
  }

  /**
   * Returns a session, which is fetched if it is not in the list.
   * @param {string} id
   * @returns {Promise<Session>}
   */
  async find(id) {
    const known = this.sessions.find((session) => session.id === id) ?? this.#unlisted.get(id);
    if (known) return known;
    const {session} = await call('GetSession', {id});
    if (session.state === 'STATE_FINISHED') {
      this.#unlisted.set(id, session);
    } else {
      clearTimeout(this.#unlistedTimer);
      this.#unlistedTimer = setTimeout(this.#onNews, UNLISTED_MS);
    }
    return session;
  }

  #reopen() {
    this.#reading?.abort();
    this.#reading = new AbortController();
    if (!document.hidden) this.#keepReading(this.#reading.signal);
  }

  /**
   * Reads the stream, and opens it again whenever it breaks, until `signal` aborts it.
   * @param {AbortSignal} signal
   */
  async #keepReading(signal) {
    let wait = FIRST_RETRY_MS;
    while (!signal.aborted) {
      // A server that was killed plays again from its checkpoint, so after a break the outlines are read from the start.
      const outlines = [...this.outlines].map(([id, rounds]) => ({id, after_round: this.trouble ? 0 : rounds.at(-1)?.round ?? 0}));
      try {
        let isFirst = true;
        for await (const news of stream('WatchSessions', {newest: MOST_LISTED, outlines}, signal)) {
          if (isFirst) this.sessions = [];
          else wait = FIRST_RETRY_MS;
          isFirst = false;
          this.#take(/** @type {News} */ (news));
        }
      } catch (error) {
        if (signal.aborted) return;
        this.trouble = `${/** @type {Error} */ (error).message} Trying again…`;
        this.#onNews();
      }
      await new Promise((resolve) => { setTimeout(resolve, wait); });
      wait = Math.min(2 * wait, LONGEST_RETRY_MS);
    }
  }

  /** @param {News} news */
  #take({sessions = [], removed = [], outlines = []}) {
    const changed = new Map(sessions.map((session) => [session.id, session]));
    const listed = new Set(this.sessions.map(({id}) => id));
    const kept = this.sessions.filter(({id}) => !removed.includes(id)).map((session) => changed.get(session.id) ?? session);
    this.sessions = [...sessions.filter(({id}) => !listed.has(id)), ...kept]
        .sort((a, b) => Date.parse(b.create_time) - Date.parse(a.create_time));
    for (const id of removed) this.#unlisted.delete(id);
    for (const {id, rounds = []} of outlines) {
      const outline = this.outlines.get(id);
      if (!outline || !rounds.length) continue;
      this.outlines.set(id, extended(outline, rounds));
      this.#unlisted.delete(id);
    }
    this.trouble = '';
    this.#onNews();
  }
}
