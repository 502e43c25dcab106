// Requests to the public API, and the prompt for a token.
// The token is kept in the tab's sessionStorage and is sent only in a header, so it reaches no address and no log.
const TOKEN_KEY = 'saddle-token';
const LOST = 'The page has lost its server. Is it still running?';

const dialog = /** @type {HTMLDialogElement} */ (document.getElementById('sign-in'));
const field = /** @type {HTMLInputElement} */ (document.getElementById('token'));
const refusal = /** @type {HTMLElement} */ (document.getElementById('token-refused'));
const signOut = /** @type {HTMLElement} */ (document.getElementById('sign-out'));

/**
 * All the calls that are refused while the prompt is open wait for this one promise.
 * @type {Promise<void> | null}
 */
let prompting = null;

/**
 * Opens the prompt, and resolves once the user has given a token.
 * @returns {Promise<void>}
 */
function askForToken() {
  prompting ??= new Promise((resolve) => {
    refusal.hidden = !sessionStorage.getItem(TOKEN_KEY);
    sessionStorage.removeItem(TOKEN_KEY);
    // Escape closes a dialog too, but nothing can be shown without a token.
    dialog.onclose = () => { if (prompting) dialog.showModal(); };
    dialog.onsubmit = () => {
      sessionStorage.setItem(TOKEN_KEY, field.value.trim());
      field.value = '';
      signOut.hidden = false;
      prompting = null;
      resolve();
    };
    dialog.showModal();
  });
  return prompting;
}

/**
 * Sends a request to a method of SolverService, and asks for a token for as long as the server wants one.
 * Any other refusal is thrown with the server's message.
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function post(method, request, signal) {
  for (;;) {
    await prompting;
    const token = sessionStorage.getItem(TOKEN_KEY);
    const response = await fetch(`saddle.v1.SolverService/${method}`, {
      method: 'POST',
      headers: {'Content-Type': 'application/json', ...(token ? {Authorization: `Bearer ${token}`} : {})},
      body: JSON.stringify(request),
      signal,
    }).catch(() => { throw new Error(LOST); });
    if (response.ok) return response;
    const {message} = await response.json().catch(() => ({message: `The request failed with the status ${response.status}.`}));
    if (response.status !== 401) throw new Error(message);
    // The user may have given another token while this request was on its way.
    if (token === sessionStorage.getItem(TOKEN_KEY)) await askForToken();
  }
}

/**
 * Yields the responses of a server stream, which has one on each line. Throws if the stream fails or is aborted.
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<unknown>}
 */
export async function* stream(method, request, signal) {
  const {body} = await post(method, request, signal);
  if (!body) throw new Error(LOST);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (;;) {
    const {done, value} = await reader.read().catch(() => { throw new Error(LOST); });
    if (done) return;
    const lines = (unfinished + value).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines.filter((text) => text.trim())) {
      signal.throwIfAborted();
      const response = JSON.parse(line);
      if (response.error) throw new Error(response.error.message);
      yield response;
    }
  }
}

signOut.hidden = !sessionStorage.getItem(TOKEN_KEY);
signOut.onclick = () => {
  sessionStorage.removeItem(TOKEN_KEY);
  location.replace(location.pathname);
};
