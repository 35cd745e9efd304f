// Sending files one by one with their progress, and offering a channel's units on the mapping page.
"use strict";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const STALLED_AFTER_MS = 90_000;
const WORTH_PACKING_BYTES = 100_000;

// A logger's text shrinks to about a quarter. The server unpacks it, and keeps the file as it was chosen.
async function formPart(file) {
  if (file.size >= WORTH_PACKING_BYTES && window.CompressionStream) {
    const packed = await new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    if (packed.size < file.size * 0.9) return ["packed", packed, file.name];
  }
  return ["files", file, file.name];
}

// Gives the status, which is 0 if the line dropped or stalled.
function post(form, part, bar) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const body = new FormData();
    body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    body.append(...part);
    let watch;
    const stillMoving = () => {
      clearTimeout(watch);
      watch = setTimeout(() => request.abort(), STALLED_AFTER_MS);
    };
    request.upload.onprogress = ({ loaded, total }) => {
      bar.value = total ? loaded / total : 0;
      stillMoving();
    };
    request.onloadend = () => {
      clearTimeout(watch);
      resolve(request.status);
    };
    request.open("POST", form.action);
    request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    request.send(body);
    stillMoving();
  });
}

function dropZone(form) {
  const input = form.elements.files;
  const list = form.querySelector("ul");
  const words = form.dataset;
  let queue = Promise.resolve();
  let waiting = 0;

  // Reloading shows what became of the files, so it waits until each is sent or its fault has been dismissed.
  const isBusy = () => waiting || list.querySelector("button");
  const finish = () => isBusy() || location.reload();
  const button = (text, style, onclick) =>
    element("button", { type: "button", className: `btn btn-sm ${style}`, onclick }, text);

  function send(file, row = list.appendChild(element("li"))) {
    const show = (...parts) => {
      if (row.contains(document.activeElement)) input.focus();
      row.replaceChildren(element("span", {}, file.name), ...parts);
    };
    const fail = (text, ...remedies) => {
      const dismiss = button(words.dismiss, "btn-outline-secondary", () => (row.remove(), finish()));
      const actions = element("span", { className: "actions" }, ...remedies, dismiss);
      show(element("span", { className: "field-error" }, text), actions);
    };
    if (file.size > words.maxBytes) return fail(words.tooLarge);
    const bar = element("progress", { value: 0, ariaLabel: file.name });
    show(bar);
    waiting += 1;
    queue = queue.then(async () => {
      const status = await formPart(file).then((part) => post(form, part, bar), () => 0);
      if (status === 204) show(element("span", {}, words.sent));
      // 200 is the sign-in page, and 403 a form from before the last sign-in.
      else if ([200, 403].includes(status)) fail(words.signedOut);
      else if (status === 413) fail(words.refused);
      else fail(words.failed, button(words.retry, "btn-outline-danger retry", () => send(file, row)));
      waiting -= 1;
      finish();
    });
  }

  form.classList.add("live");
  input.addEventListener("change", () => {
    [...input.files].forEach((file) => send(file));
    input.value = "";
  });
  addEventListener("online", () => list.querySelectorAll(".retry").forEach((retry) => retry.click()));
  // A file let go beside the box counts too. The browser would otherwise leave the page to show it.
  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files") || event.target.matches?.(".finding [type=file]")) return;
      event.preventDefault();
      form.classList.toggle("over", name === "dragover");
      if (name !== "drop") return;
      form.scrollIntoView({ block: "nearest" });
      [...event.dataTransfer.files].forEach((file) => send(file));
    });
  }
  // A job that ends reloads the page too.
  document.addEventListener("htmx:beforeRequest", (event) => {
    if (isBusy() && event.target.matches(".job")) event.preventDefault();
  });
  addEventListener("beforeunload", (event) => waiting && event.preventDefault());
}

function columnMap(row, units, prompt) {
  const [channel, unit] = row.querySelectorAll("select");
  const mark = () => row.classList.toggle("unused", !channel.value);
  mark();
  channel.addEventListener("change", () => {
    const offered = units[channel.value] ?? [];
    const kept = offered.some(([value]) => value === unit.value) ? unit.value : "";
    const choices = offered.length === 1 ? offered : [["", prompt], ...offered];
    unit.replaceChildren(...choices.map(([value, label]) => new Option(label, value, false, value === kept)));
    mark();
    if (channel.value) row.closest("details")?.setAttribute("open", "");
  });
  unit.addEventListener("change", () => row.querySelector(".unit .guess")?.remove());
}

document.querySelectorAll("form.drop").forEach(dropZone);
if (document.getElementById("units")) {
  const units = JSON.parse(document.getElementById("units").textContent);
  const form = document.getElementById("mapping");
  form.querySelectorAll(".column-map:has(select)").forEach((row) => columnMap(row, units, form.dataset.chooseUnit));
}
