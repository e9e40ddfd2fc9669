"use strict";
// Every page works without this script. It keeps a page live, and swaps parts of it rather than loading another.
const PULSE_MILLISECONDS = 1000;
const NEAR_THE_END_PIXELS = 40;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
let latest = 0;

async function fetched(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

// Replaces the parts that fit `selector` with those of the page at `address`, keeping the scroll and the focus.
async function swap(address, selector) {
  const mine = ++latest;
  const page = new DOMParser().parseFromString(await fetched(address), "text/html");
  if (mine !== latest) return false;
  for (const old of all(selector)) {
    const fresh = page.getElementById(old.id);
    if (!fresh || fresh.isEqualNode(old)) continue;
    const focused = old.contains(document.activeElement) ? document.activeElement : null;
    const before = old.querySelector(".sequence");
    const atEnd = !before || before.scrollHeight - before.scrollTop - before.clientHeight < NEAR_THE_END_PIXELS;
    const [top, left] = [before?.scrollTop, before?.scrollLeft];
    old.replaceWith(fresh);
    const after = fresh.querySelector(".sequence");
    after?.scrollTo(left, atEnd ? after.scrollHeight : top);
    if (focused) twin(focused, fresh)?.focus({ preventScroll: true });
  }
  markPickedDay();
  return true;
}

function twin(element, within) {
  if (element.id) return document.getElementById(element.id);
  return all(element.tagName, within).find((each) => each.isEqualNode(element));
}

async function keepLive() {
  const { dataset } = document.body;
  try {
    const pulse = dataset.pulseAt && !document.hidden ? await fetched(dataset.pulseAt) : dataset.pulse;
    const stale = pulse !== dataset.pulse || document.querySelector("[data-always]");
    if (stale && !pending && (await swap(location.href, "[data-live]")) && pulse) dataset.pulse = pulse;
    document.getElementById("lost").hidden = true;
  } catch {
    document.getElementById("lost").hidden = false;
  }
  setTimeout(keepLive, PULSE_MILLISECONDS);
}

// What the visitor asked for is never overtaken by a refresh, and falls back on loading the page.
let pending = 0;
async function go(address, selector) {
  pending++;
  try {
    if (await swap(address, selector)) history.replaceState(null, "", address);
  } catch {
    location.href = address;
  }
  pending--;
}

const addressOf = (form) => `${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`;

function markPickedDay() {
  const day = document.getElementById("field-ActionDate")?.value.slice(0, 10);
  all("#dates td[data-day]").forEach((cell) => cell.classList.toggle("action", cell.dataset.day === day));
}

document.addEventListener("click", async (event) => {
  const picked = event.target.closest("[data-picks]");
  if (picked) {
    const input = document.getElementById(picked.dataset.picks);
    input.value = picked.value + (input.type === "date" ? "" : input.value.slice(10) || "T09:00");
    markPickedDay();
  }
  const link = event.target.closest(".sequence a, a[data-swap]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const chosen = document.querySelector(".sequence .chosen")?.dataset.entry;
  await go(link.href, "#message, [data-live]");
  document.querySelector(link.hash ? "#message" : `[data-entry="${chosen}"] a`)?.focus();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector("#message .close")?.click();
});

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-chooses]")) return;
  event.preventDefault();
  go(addressOf(event.target), "#writing");
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.matches("[data-chooses]")) {
    document.querySelector(".draft").inert = true; // It is about something else now, so it must not be sent.
    go(addressOf(target.form), "#writing");
  } else if (target.id === "field-ActionDate") {
    markPickedDay();
  } else if (target.form?.matches(".draft") && document.getElementById("dates")) {
    swap(addressOf(target.form), "#dates");
  }
});

for (const diagram of all(".sequence")) {
  const chosen = diagram.querySelector(".chosen");
  diagram.scrollTop = chosen ? chosen.offsetTop - diagram.offsetTop - diagram.clientHeight / 2 : diagram.scrollHeight;
}
markPickedDay();
if (document.querySelector("[data-live]")) setTimeout(keepLive, PULSE_MILLISECONDS);
