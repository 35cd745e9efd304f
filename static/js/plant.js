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

// The form's shape follows its answers, so its draft is kept whole and the server draws it again after a reload.
const plantForm = document.getElementById("plant-form");
if (plantForm) {
  const key = draftKey(plantForm);
  const opened = `${plantForm.elements.based_on.value}${location.search}`;
  const keep = () => {
    const answers = new URLSearchParams(new FormData(plantForm));
    answers.delete("csrfmiddlewaretoken");
    sessionStorage.setItem(key, JSON.stringify({ opened, answers: `${answers}` }));
  };
  const draft = draftOf(plantForm);
  if (draft.opened === opened && !plantForm.querySelector("[role=alert]")) {
    const answers = new URLSearchParams(draft.answers);
    for (const field of plantForm.querySelectorAll("#plant-change [name]")) field.value = answers.get(field.name) ?? "";
    const values = Object.fromEntries([...answers.keys()].map((name) => [name, answers.getAll(name)]));
    htmx.ajax("POST", location.pathname, { target: "#plant-sections", swap: "outerHTML", values: { ...values, do: "show" } });
  }
  plantForm.addEventListener("input", keep);
  document.addEventListener("htmx:afterSwap", keep);
  plantForm.addEventListener("submit", () => sessionStorage.setItem("sent", key));
}
