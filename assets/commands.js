/* Turns clicks and files into commands for components/app/edit_callback.py. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});
  const KEPT = 10;
  const LONGEST_TABLE = 500000;
  let queue = [];
  let count = 0;

  // Recent commands are sent again with each new one, in case Dash dropped their request. A large
  // one is kept only until it is done, which may be after a wait for its turn.
  function send(command) {
    const done = window.dash_component_api.getLayout("session").props.data?.commands_done ?? 0;
    const superseded = (earlier) => earlier[1] === "step_to" && command[0] === "step_to";
    const kept = queue.filter((earlier) => !superseded(earlier) && (earlier[0] > done || JSON.stringify(earlier).length < 10000));
    queue = [...kept.slice(-KEPT), [++count, ...command]];
    window.dash_clientside.set_props("commands", { data: queue });
    return count;
  }

  // Unlike file.text(), this heeds the byte order mark of UTF-16.
  const textOf = (file) =>
    new Promise((done) => {
      const reader = new FileReader();
      reader.onloadend = () => done(reader.result ?? "");
      reader.readAsText(file);
    });

  const isReport = async (file) => /^\s*(<[!?][^>]*>\s*)*<(!doctype html|html)\b/i.test(await textOf(file.slice(0, 4000)));

  // Nearly all of a report is scripts, which the server has no use for.
  async function withoutScripts(file) {
    return new File([(await textOf(file)).replace(/<script\b.*?(<\/script>|$)/gis, "")], file.name);
  }

  // These go to the importer's stores of the same names.
  const MEASURED = ["recording", "reference-record"];

  async function sendFile(file, command, more = []) {
    const { studyLimit, recordingLimit, reportLimit } = document.getElementById("frame").dataset;
    const report = ["open_file", "take_file"].includes(command) && (await isReport(file));
    const limit = +(report ? reportLimit : MEASURED.includes(command) ? recordingLimit : studyLimit);
    window.dash_clientside.set_props("opener", { opened: false });
    if (file.size > limit) {
      window.dash_clientside.set_props("importer", { opened: false });
      send(["refuse", `"${file.name}" is larger than the limit of ${limit / 1e6} MB.`]);
      return;
    }
    const reader = new FileReader();
    reader.onload = () => {
      const content = reader.result.split(",")[1] ?? "";
      if (!MEASURED.includes(command)) return send([command, file.name, content, ...more]);
      window.dash_clientside.set_props("importer", { opened: true });
      window.dash_clientside.set_props(command, { data: { name: file.name, content } });
    };
    reader.readAsDataURL(report ? await withoutScripts(file) : file);
  }

  // The server tells what a file holds. A large table can only be a recording, and is sent once.
  async function bring(file, pasted = false) {
    const isJson = /\.json$/i.test(file.name) || /^\s*\{/.test(await file.slice(0, 100).text());
    if (file.size > LONGEST_TABLE && !isJson && !(await isReport(file))) sendFile(file, "recording");
    else sendFile(file, "take_file", [pasted]);
  }

  const isStudy = (text) => /^\s*\{\s*"|(#|%(25)*23|\*page=)\S*study(=|%(25)*3D)/i.test(text.slice(0, 2000).replace(/[\r\n][>\s]*/g, ""));

  function isTable(text) {
    const lines = text.trim().split("\n", 4);
    return lines.length > 3 || (lines.length > 1 && /[\t;,]/.test(lines[0]));
  }

  function pickFile(button) {
    const input = Object.assign(document.createElement("input"), { type: "file" });
    input.onchange = () => input.files.length && sendFile(input.files[0], button.dataset.file, gathered(button));
    input.click();
  }

  function gathered(button) {
    if (button.dataset.base) return [location.href.split("#")[0]];
    const inputs = button.dataset.gather ? [...button.closest(".tool").querySelectorAll("[name]")] : null;
    return inputs ? [Object.fromEntries(inputs.map((input) => [input.name, input.value]))] : [];
  }

  function copy(button) {
    const field = document.getElementById(button.dataset.copy);
    field.select();
    // navigator.clipboard is missing on plain http, where this still works.
    const label = button.querySelector(".mantine-Button-label");
    label.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    setTimeout(() => (label.textContent = "Copy link"), 2000);
  }

  document.addEventListener("click", (event) => {
    const target = event.target.closest?.("[data-command], [data-file], [data-copy]");
    if (!target || target.disabled) return;
    if (target.dataset.command) send([...JSON.parse(target.dataset.command), ...gathered(target)]);
    else if (target.dataset.file) pickFile(target);
    else copy(target);
  });

  document.addEventListener("dragover", (event) => {
    const inField = event.target.matches?.("input, textarea");
    if (event.dataTransfer.types.includes("Files") || !inField) event.preventDefault();
  });

  document.addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    const text = event.dataTransfer.getData("text");
    if (!file && event.target.matches?.("input, textarea")) return;
    event.preventDefault();
    if (file) bring(file);
    else if (isStudy(text) || isTable(text)) bring(new File([text], "Dropped text"), true);
  });

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    const [file] = event.clipboardData.files;
    if (event.target.matches?.("textarea")) return;
    // A spreadsheet puts a picture of its cells beside their text.
    if (file && !file.type.startsWith("image/")) bring(file);
    else if (!text) return;
    else if (isStudy(text)) bring(new File([text], "Pasted text"), true);
    else if (!crankwise.pasteCells(text)) {
      if (event.target.id !== "paste-box" && !isTable(text)) return;
      bring(new File([text], "Pasted cells"), true);
    }
    event.preventDefault();
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches?.("input[name], #pasted-link")) {
      if (event.target.id === "pasted-link") event.preventDefault();
      event.target.closest(".tool")?.querySelector("[data-gather][data-command]")?.click();
    }
    const inList = event.target.getAttribute?.("aria-expanded") === "true" || event.target.dataset?.expanded;
    if (event.key === "Escape" && !inList && document.querySelector(".editor")) {
      document.activeElement.blur();
      send(["close_editor"]);
    }
  });

  crankwise.send = send;
})();
