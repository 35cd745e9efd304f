// An explanation that was typed but not sent is shown again after a reload, not left folded away.
"use strict";

for (const field of document.querySelectorAll(".finding textarea")) {
  for (let fold = field.value && field.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
}
