// The plant form is drawn again when an answer changes its shape. Keep what was typed meanwhile, and the reader's place.
"use strict";

let typedMeanwhile = [];
let unfolded = [];

document.addEventListener("htmx:beforeRequest", () => (typedMeanwhile = []));
document.addEventListener("input", ({ target }) => typedMeanwhile.push(target));
document.addEventListener("htmx:beforeSwap", () => (unfolded = [...document.querySelectorAll(".plant-more[open]")]));

document.addEventListener("htmx:afterSwap", ({ detail }) => {
  for (const { id } of unfolded) document.getElementById(id)?.setAttribute("open", "");
  // Removing or moving a part renumbers its neighbours' fields.
  if (!/^(remove|raise)/.test(detail.requestConfig.parameters.do)) {
    for (const { id, value, checked } of typedMeanwhile) Object.assign(document.getElementById(id) ?? {}, { value, checked });
  }
  const name = document.getElementById("plant-sections")?.dataset.lookAt;
  if (name) document.querySelector(`#part-${name} :is(select, input:not([type=hidden])), #add-${name}`)?.focus();
});

for (const field of document.querySelectorAll(".plant-more :is(.is-invalid, .plant-error)")) {
  field.closest("details").open = true;
}
