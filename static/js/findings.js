// Keeping an explanation that is being written.
"use strict";

// One that was typed but not sent is shown again after a reload, not left folded away.
for (const field of document.querySelectorAll(".finding textarea")) {
  for (let fold = field.value && field.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
}

// A calculation that ends reloads the page. That waits for someone who is typing or has attached evidence.
document.addEventListener("htmx:beforeRequest", (event) => {
  const attached = [...document.querySelectorAll(".finding [type=file]")].some((field) => field.files.length);
  if (event.target.matches(".job") && (attached || document.activeElement.closest(".finding form"))) event.preventDefault();
});
