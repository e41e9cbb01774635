/* Keeps the parts of a long job and asks for the next, as components/app/job_slices.py describes. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});
  let parts = [];
  let stopping = false;
  let running;
  let search = null;

  document.addEventListener("click", (event) => {
    if (event.target.closest?.("#stop")) stopping = true;
  });

  // Dash sends the last request again with each new study, which its parts would make a heavy one.
  // They are dropped in place, since setting the store would start the job anew.
  function forgetSentParts() {
    delete window.dash_component_api.getLayout("job-request").props.data?.parts;
  }

  crankwise.partsOfSearch = (key) => (key === search ? parts : []);

  crankwise.continueJob = (reply) => {
    const set = window.dash_clientside.set_props;
    set("working", { hidden: !reply });
    if (!reply || reply.key !== running) [parts, stopping] = [[], false];
    running = reply?.key;
    if (!reply) {
      forgetSentParts();
      set("progress", { value: "0" });
      return;
    }
    parts = [...parts.slice(0, reply.first), ...reply.parts];
    const { key } = reply;
    search = reply.stoppable ? key : null;
    set("progress", { value: String(parts.length / (reply.steps + 1)) });
    set("stop", { hidden: !reply.stoppable });
    const done = parts.length >= reply.steps || (stopping && reply.stoppable);
    set("job-request", { data: done ? { key, parts } : { key, next: parts.length } });
  };

  // The report has a job of its own, which holds the study as it was ordered.
  let report = null;
  let reports = 0;

  function askForReport(what) {
    const set = window.dash_clientside.set_props;
    set("reporting", { hidden: !report });
    if (report) set("report-request", { data: { ...report.order, ...what } });
  }

  document.addEventListener("click", (event) => {
    if (!event.target.closest?.("#cancel-report")) return;
    report = null;
    askForReport();
  });

  crankwise.startReport = (clicks, shown, name, sections) => {
    if (!clicks) return;
    const set = window.dash_clientside.set_props;
    const author = name.trim();
    if (author !== (shown.document.author ?? "")) crankwise.send(["put", "author", author || null]);
    const base = location.href.split("#")[0];
    report = { order: { key: ++reports, shown, base, author, sections }, solved: [], parts: [] };
    set("report-dialog", { opened: false });
    set("report-progress", { value: "0" });
    askForReport({ piece: 0 });
  };

  // components/app/report/pieces.py answers with the pieces that it solved, and a slice of the next.
  crankwise.continueReport = (reply) => {
    if (reply.key !== report?.order.key) return;
    if (reply.done) {
      report = null;
      return askForReport();
    }
    const solved = (report.solved = [...report.solved, ...reply.solved]);
    const parts = (report.parts = reply.steps ? [...report.parts.slice(0, reply.first), ...reply.parts] : []);
    const piece = solved.length;
    const share = (piece + parts.length / ((reply.steps ?? 0) + 1)) / (reply.pieces + 1);
    window.dash_clientside.set_props("report-progress", { value: String(share) });
    if (piece >= reply.pieces) askForReport({ solved });
    else askForReport(parts.length >= reply.steps ? { piece, parts } : { piece, next: parts.length });
  };
})();
