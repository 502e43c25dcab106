// Calls to the public API, and small helpers. Users' text is only ever set as textContent.
import {post} from './connection.js';

/** @type {(id: string) => HTMLElement} */
export const $ = (id) => document.getElementById(id);
export const COLOURS = {row: '#1d63c4', column: '#d9600f'};
export const PLAYERS = ['row', 'column'];
// A player's table has at most this many lines.
export const MOST_LINES = 200;

// Returns 'row' or 'column' for a Side.
export const playerOf = ({player}) => (player === 'PLAYER_COLUMN' ? 'column' : 'row');

/**
 * Makes an element with these properties and children.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Calls a unary method of SolverService, and returns its response. A refusal is thrown with the server's message.
export const call = async (method, request = {}) => (await post(method, request)).json();

// With a request id, a call that is tried again after a lost connection takes effect only once.
export const newRequestId = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

export const createSession = async (model, options) => (await call('CreateSession', {model, options, request_id: newRequestId()})).session;

// Returns a PlayDescription for each of the Plays, which are other strategies in the game of the session `id`.
export async function describePlays(id, plays) {
  return (await call('DescribeAnswer', {answer: {session_id: id}, plays, top: MOST_LINES, include_network: true, omit_graph: true})).plays;
}

// These convert between the browser's File and the API's, whose JSON has its contents in base64.
export const fromMessage = ({name, contents}) => new File([Uint8Array.from(atob(contents), (byte) => byte.charCodeAt(0))], name);
export const toMessage = (file) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve({name: file.name, contents: reader.result.split(',')[1] ?? ''});
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(new Blob([file]));
});

// Returns the number in a field of a form, or undefined if the field is blank.
export function numberIn({value, labels: [label]}) {
  if (!value.trim()) return undefined;
  if (Number.isFinite(Number(value))) return Number(value);
  throw new Error(`“${label.firstChild.textContent.trim()}” is "${value}". Give a number.`);
}

// Returns the fields that say when a solve stops, from a form that has both.
export const stoppingIn = ({elements}) => ({relative_gap: numberIn(elements.relative_gap), time_limit_seconds: numberIn(elements.time_limit)});

export const capital = (text) => text[0].toUpperCase() + text.slice(1);
// Returns the form's heading for an option or a template.
export const heading = (name) => capital(name).replaceAll('-', ' ');

// The server's messages put an option's name in backquotes, and the form has it as a heading.
export function inFormWords(text) {
  const options = new Set([...document.querySelectorAll('[data-kind]')].map(({name}) => name));
  return text.replace(/`([a-z-]+)`( false)?/g, (whole, name, no) => (
    options.has(name) ? `“${name === 'nodes' ? 'Junctions' : heading(name)}${no ? ': no' : ''}”` : whole));
}

export function table(head, rows) {
  const line = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  return [line('th', head), ...rows.map((row) => line('td', row))];
}

export function say(id, text, error = false) {
  $(id).textContent = inFormWords(text);
  $(id).hidden = !text;
  $(id).classList.toggle('error', error);
}

// Turns an async action into an event handler that shows any error to the user.
export const acting = (action) => (event) => {
  event.preventDefault();
  say('message', '');
  action().catch((error) => {
    say('message', error.message, true);
    $('message').scrollIntoView({block: 'nearest'});
  });
};

export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents]));
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// Returns a button that downloads the file that this ExportAnswerRequest asks for.
export function exportButton(request) {
  const onclick = acting(async () => download(request.name, fromMessage((await call('ExportAnswer', request)).file)));
  return element('button', {onclick}, request.name);
}
