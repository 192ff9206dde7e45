// One key works each control that names it in aria-keyshortcuts. All work without this too.
"use strict";

const TYPING = "textarea, select, input:not([type=checkbox])";
let isLeaving = false;

// On a Russian layout the key is known by its place; on a Latin one, by what it types.
function nameOf(event) {
  if (/^[a-z0-9]$/i.test(event.key)) return event.key.toUpperCase();
  return /^(?:Key|Digit)(.)$/.exec(event.code)?.[1] ?? event.code;
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || isLeaving) return;
  if (event.target.matches(TYPING)) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const control = document.querySelector(`[aria-keyshortcuts="${nameOf(event)}"]`);
  if (!control) return;
  event.preventDefault();
  // A key only leads to what is hard to undo. Enter does it.
  if (control.matches(`${TYPING}, .weighty`)) control.focus();
  else control.click();
});

// A second key, pressed before the next case has come, must not decide this one again.
document.addEventListener("submit", () => { isLeaving = true; });
window.addEventListener("pageshow", () => { isLeaving = false; });
