// Refuses a file past the limit before it is sent. The server refuses it too.
"use strict";

const file = document.querySelector("input[type=file]");

file.addEventListener("change", () => {
  const isTooLarge = file.files[0]?.size > Number(file.dataset.mostBytes);
  file.setCustomValidity(isTooLarge ? file.dataset.tooLarge : "");
  file.reportValidity();
});

const sending = document.getElementById("sending");
file.form.addEventListener("submit", () => { sending.hidden = false; });
window.addEventListener("pageshow", () => { sending.hidden = true; });
