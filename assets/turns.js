/* Waits for a heavy request's turn and says so, as components/app/turns.py describes. */
(function () {
  const TICKET = "Crankwise-Ticket";
  const ASK_EVERY_MS = 250;
  const UNTOLD_MS = 700; // A shorter wait is not worth a word.
  const LINGER_MS = 1200; // So that the notice does not blink between the slices of a job.
  const TURN = new URL("../turn", document.currentScript.src);
  // Scripts load by name, so this has connection.js's care for a server that is away.
  const send = window.fetch;
  const newest = new Map();
  let told = 0;
  let hiding;

  const notice = () => document.getElementById("waiting");
  const pause = (ms) => new Promise((done) => setTimeout(done, ms));

  // An answer that is left unread keeps its request open.
  const hasTicket = (answer) => answer.text().then(() => answer.headers.has(TICKET));

  function tell(change) {
    told += change;
    clearTimeout(hiding);
    if (told) notice().hidden = false;
    else hiding = setTimeout(() => (notice().hidden = true), LINGER_MS);
  }

  async function inTurn(url, options, response, signal) {
    while (response.headers.has(TICKET)) {
      const headers = { [TICKET]: response.headers.get(TICKET) };
      // Any other answer, or none, is left for the request itself to meet.
      const mustWait = () => send(TURN, { headers, signal, cache: "no-store" }).then(hasTicket).catch(() => false);
      while (await mustWait()) await pause(ASK_EVERY_MS);
      response = await send(url, { ...options, signal, headers: { ...options.headers, ...headers } });
    }
    return response;
  }

  window.fetch = async (url, options) => {
    if (options?.method !== "POST") return send(url, options);
    // Dash heeds only the newest request of a callback, so an older one leaves the line.
    const callback = /^\{"output":"((?:[^"\\]|\\.)*)"/.exec(options.body)?.[1];
    const own = new AbortController();
    if (callback) newest.get(callback)?.abort();
    newest.set(callback, own);
    const response = await send(url, options);
    if (!response.headers.has(TICKET)) return response;
    let isTold = false;
    const telling = setTimeout(() => {
      isTold = true;
      tell(1);
    }, notice().hidden ? UNTOLD_MS : 0);
    try {
      return await inTurn(url, options, response, own.signal);
    } catch (error) {
      if (!own.signal.aborted) throw error;
      return new Response(null, { status: 204 });
    } finally {
      clearTimeout(telling);
      if (isTold) tell(-1);
    }
  };
})();
