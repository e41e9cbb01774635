/* Turns clicks and files into commands for components/controller.py. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});
  const KEPT = 10;
  let queue = [];
  let count = 0;

  // Recent commands are sent again with each new one, in case Dash dropped their request.
  function send(command) {
    const small = queue.filter((earlier) => JSON.stringify(earlier).length < 10000);
    queue = [...small.slice(-KEPT), [++count, ...command]];
    window.dash_clientside.set_props("commands", { data: queue });
  }

  function sendFile(file, command, limit) {
    if (file.size > limit) {
      send(["refuse", `"${file.name}" is larger than the limit of ${limit / 1e6} MB.`]);
      return;
    }
    const reader = new FileReader();
    reader.onload = () => send([command, file.name, reader.result.split(",")[1] ?? ""]);
    reader.readAsDataURL(file);
  }

  function pickFile({ file: command, limit }) {
    const input = Object.assign(document.createElement("input"), { type: "file" });
    input.onchange = () => input.files.length && sendFile(input.files[0], command, +limit);
    input.click();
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
    if (target.dataset.command) send(JSON.parse(target.dataset.command));
    else if (target.dataset.file) pickFile(target.dataset);
    else copy(target);
  });

  document.addEventListener("keydown", (event) => {
    const inList = event.target.getAttribute?.("aria-expanded") === "true" || event.target.dataset?.expanded;
    if (event.key === "Escape" && !inList && document.querySelector(".editor")) {
      document.activeElement.blur();
      send(["close_editor"]);
    }
  });

  crankwise.send = send;
  crankwise.shareLink = (hash) => location.href.split("#")[0] + (hash ?? "");
})();
