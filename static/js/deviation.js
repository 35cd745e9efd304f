// Offer only the units that suit the chosen channel.
"use strict";

const unitField = document.querySelector("select[data-units]");
if (unitField) {
  const channelField = unitField.form.elements.channel;
  const unitsOf = JSON.parse(unitField.dataset.units);
  const narrow = () => {
    for (const option of unitField.options) {
      option.hidden = option.disabled = Boolean(option.value) && !unitsOf[channelField.value]?.includes(option.value);
    }
    if (unitField.selectedOptions[0]?.disabled) unitField.value = "";
  };
  channelField.addEventListener("change", narrow);
  narrow();
}
