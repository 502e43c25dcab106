// Calls to `saddle ui`, and small helpers. Users' text is only ever set as textContent.
export const $ = (id) => document.getElementById(id);
export const COLOURS = {row: '#1d63c4', column: '#d9600f'};
export const PLAYERS = ['row', 'column'];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A body makes it a POST.
export async function call(action, parameters = {}, body = undefined) {
  const response = await fetch(`api/${action}?${new URLSearchParams(parameters)}`, {
    method: body === undefined ? 'GET' : 'POST',
    headers: {'X-Saddle': '1', 'Content-Type': 'application/octet-stream'},
    body,
  }).catch(() => { throw new Error('The page has lost saddle ui. Is it still running?'); });
  const answer = await response.json().catch(() => ({error: `The request failed: ${response.statusText}.`}));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

export const capital = (text) => text[0].toUpperCase() + text.slice(1);
// What the form calls an option or a template.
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

// An event handler that shows what goes wrong.
export const acting = (action) => (event) => {
  event.preventDefault();
  say('message', '');
  action().catch((error) => {
    say('message', error.message, true);
    $('message').scrollIntoView({block: 'nearest'});
  });
};

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
