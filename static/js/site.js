// The menu and tabs on a phone, and drafts: what is typed into a form with `data-draft` survives a reload or a dropped line.
"use strict";

document.querySelector(".menu-button")?.addEventListener("click", ({ currentTarget: button }) => {
  button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") !== "true");
});

const tab = document.querySelector(".tabs [aria-current=page]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (innerWidth - tab.offsetWidth) / 2;

const draftKey = (form) =>
  `draft:${document.body.dataset.person}:${location.pathname}:${form.getAttribute("action") ?? ""}:${form.id}`;
const isChoice = (field) => field.type === "checkbox" || field.type === "radio";
const fieldKey = (field) => (isChoice(field) ? `${field.name}=${field.value}` : field.name);
const isKept = (field) => field.name && !field.multiple && !["hidden", "password", "file", "submit"].includes(field.type);
const draftOf = (form) => JSON.parse(sessionStorage.getItem(draftKey(form)) ?? "{}");

// Arriving by a redirect means that the form just sent was accepted, unless it led to the sign-in page.
const sent = sessionStorage.getItem("sent");
sessionStorage.removeItem("sent");
if (sent && document.body.dataset.person && performance.getEntriesByType("navigation")[0]?.redirectCount) {
  sessionStorage.removeItem(sent);
}

for (const form of document.querySelectorAll("form[data-draft]:not([data-draft=sent])")) {
  const draft = draftOf(form);
  for (const field of [...form.elements].filter((field) => isKept(field) && fieldKey(field) in draft)) {
    field[isChoice(field) ? "checked" : "value"] = draft[fieldKey(field)];
    addEventListener("DOMContentLoaded", () => field.dispatchEvent(new Event("change", { bubbles: true })));
  }
}

document.addEventListener("input", ({ target }) => {
  if (!target.form?.matches("[data-draft]") || !isKept(target)) return;
  const draft = draftOf(target.form);
  for (const field of [...target.form.elements].filter((field) => field.name === target.name)) {
    draft[fieldKey(field)] = isChoice(field) ? field.checked : field.value;
  }
  sessionStorage.setItem(draftKey(target.form), JSON.stringify(draft));
});

document.addEventListener("submit", ({ target: form }) => {
  if (form.matches("[data-draft]")) sessionStorage.setItem("sent", draftKey(form));
  if (form.matches("[data-forget]")) sessionStorage.clear();
});

document.addEventListener("click", ({ target }) => {
  const form = target.closest("[data-discard]")?.closest("form");
  if (form) sessionStorage.removeItem(draftKey(form));
});
