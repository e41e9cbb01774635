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

  const pause = (ms) => new Promise((done) => setTimeout(done, ms));

  function tell(change) {
    const notice = document.getElementById("waiting");
    told += change;
    clearTimeout(hiding);
    if (told) notice.hidden = false;
    else hiding = setTimeout(() => (notice.hidden = true), LINGER_MS);
  }

  async function inTurn(url, options, response, isWanted) {
    while (response.headers.has(TICKET)) {
      const headers = { [TICKET]: response.headers.get(TICKET) };
      // Any other answer, or none, is left for the request itself to meet.
      const mustWait = () => send(TURN, { headers, cache: "no-store" }).then((answer) => answer.headers.has(TICKET), () => false);
      while (isWanted() && (await mustWait())) await pause(ASK_EVERY_MS);
      if (!isWanted()) return new Response(null, { status: 204 });
      response = await send(url, { ...options, headers: { ...options.headers, ...headers } });
    }
    return response;
  }

  window.fetch = async (url, options) => {
    if (options?.method !== "POST") return send(url, options);
    // Dash heeds only the newest request of a callback, so an older one leaves the line.
    const callback = /^\{"output":"((?:[^"\\]|\\.)*)"/.exec(options.body)?.[1];
    const number = (newest.get(callback) ?? 0) + 1;
    newest.set(callback, number);
    const response = await send(url, options);
    if (!response.headers.has(TICKET)) return response;
    let isTold = false;
    const telling = setTimeout(() => ((isTold = true), tell(1)), told || !document.getElementById("waiting").hidden ? 0 : UNTOLD_MS);
    try {
      return await inTurn(url, options, response, () => !callback || newest.get(callback) === number);
    } finally {
      clearTimeout(telling);
      if (isTold) tell(-1);
    }
  };
})();
