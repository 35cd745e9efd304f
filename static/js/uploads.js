// Sending files one by one with their progress, and offering a channel's units on the mapping page.
"use strict";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function dropZone(form) {
  const input = form.elements.files;
  const list = form.querySelector("ul");
  let queue = Promise.resolve();
  let waiting = 0;

  const post = (file, bar) =>
    new Promise((resolve) => {
      const request = new XMLHttpRequest();
      const body = new FormData();
      body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
      body.append("files", file);
      request.upload.onprogress = ({ loaded, total }) => (bar.value = total ? loaded / total : 0);
      request.onloadend = () => resolve(request.status);
      request.open("POST", form.action);
      request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
      request.send(body);
    });

  function send(file, row = list.appendChild(element("li"))) {
    const show = (...parts) => row.replaceChildren(element("span", {}, file.name), ...parts);
    const fault = (text) => element("span", { className: "field-error" }, text);
    if (file.size > form.dataset.maxBytes) return show(fault(form.dataset.tooLarge));
    const bar = element("progress", { value: 0, ariaLabel: file.name });
    show(bar);
    waiting += 1;
    queue = queue.then(async () => {
      // 200 is the sign-in page: the session has ended, and reloading leads there.
      if ([200, 204].includes(await post(file, bar))) {
        show(element("span", {}, form.dataset.sent));
      } else {
        const retry = { type: "button", className: "btn btn-sm btn-outline-danger", onclick: () => send(file, row) };
        show(fault(form.dataset.failed), element("button", retry, form.dataset.retry));
      }
      waiting -= 1;
      if (!waiting && !list.querySelector("button")) location.reload();
    });
  }

  form.classList.add("live");
  input.addEventListener("change", () => {
    [...input.files].forEach((file) => send(file));
    input.value = "";
  });
  for (const name of ["dragenter", "dragleave", "drop"]) {
    input.addEventListener(name, () => form.classList.toggle("over", name === "dragenter"));
  }
  // A job that ends reloads the page, which must wait while files are on their way or need sending again.
  document.addEventListener("htmx:beforeRequest", (event) => {
    if ((waiting || list.querySelector("button")) && event.target.matches(".job")) event.preventDefault();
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
  });
  unit.addEventListener("change", () => row.querySelector(".guess")?.remove());
}

document.querySelectorAll("form.drop").forEach(dropZone);
if (document.getElementById("units")) {
  const units = JSON.parse(document.getElementById("units").textContent);
  const form = document.getElementById("mapping");
  form.querySelectorAll(".column-map:has(select)").forEach((row) => columnMap(row, units, form.dataset.chooseUnit));
}
