"use strict";
// Every page works without this script. It keeps a page live, keeps what is typed into a form in the page's
// address, and stops a double click from pressing a second button. It runs before the page's body is read, so
// that no button is ever there without that guard.
const PULSE_MILLISECONDS = 1000;
const TYPING_PAUSE_MILLISECONDS = 200;
const DOUBLE_CLICK_MILLISECONDS = 800;
const LONGEST_WAIT_MILLISECONDS = 10000;
const LONGEST_EDIT_IN_ADDRESS = 2000;
const NEAR_THE_END_PIXELS = 40;
const GONE_STATUSES = [401, 403, 404];
const LOST = "The simulator does not answer, so this page may be out of date.";
const REPLACED = "This market has been reset or replaced from elsewhere. The page shows it as it is now.";
const CONSUMERS_OWN_FIELDS = ["AccountNumber", "EBSAccountNumber", "ConsumerName", "Postcode"];

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const parse = (text) => new DOMParser().parseFromString(text, "text/html");

// Talking to the simulator

// An answer that is no success. Its message is the simulator's own, so the page never has to guess why.
class Refusal extends Error {
  constructor(status, text) {
    const lines = all("#refusal .why", parse(text)).map((line) => line.textContent);
    super(lines.join(" ") || `The simulator failed with status ${status}, so this page may be out of date.`);
    this.status = status;
  }
}

async function fetched(address, options) {
  const response = await fetch(address, options);
  if (response.status >= 400) throw new Refusal(response.status, await response.text());
  return response.text();
}

function say(id, text) {
  byId(id).hidden = !text;
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

const lostText = () => document.querySelector("[data-lost]")?.dataset.lost ?? LOST;
const explained = (error) => (error instanceof Refusal ? error.message : lostText());

// Keeping the page live

let latestSwap = 0;
let visitorsRequests = 0;
let pressedUntil = 0;
document.addEventListener("pointerdown", () => (pressedUntil = Date.now() + PULSE_MILLISECONDS));
document.addEventListener("click", () => (pressedUntil = 0));

// The page's address, with the choices that the server made for the form, so that it does not choose again.
function liveAddress() {
  const url = new URL(document.body.dataset.address || location.href, location.href);
  for (const { name, dataset } of all("[data-pinned]")) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, dataset.pinned);
  }
  return url;
}

// Replaces the parts that fit `selector` with those of the page at `address`, keeping the scroll and the focus.
async function swap(address, selector) {
  const mine = ++latestSwap;
  const page = parse(await fetched(address));
  while (Date.now() < pressedUntil) await sleep(20); // A button that is replaced in mid-click loses the click.
  if (mine !== latestSwap) return false;
  for (const old of all(selector)) {
    const fresh = page.getElementById(old.id);
    const inUse = old.matches(".field") && old.querySelector("[data-edited], select:focus");
    if (!fresh || inUse || fresh.isEqualNode(old)) continue;
    const focused = old.contains(document.activeElement) ? document.activeElement : null;
    const before = old.querySelector(".sequence");
    const atEnd = !before || before.scrollHeight - before.scrollTop - before.clientHeight < NEAR_THE_END_PIXELS;
    const [top, left] = [before?.scrollTop, before?.scrollLeft];
    old.replaceWith(fresh);
    const after = fresh.querySelector(".sequence");
    after?.scrollTo(left, atEnd ? after.scrollHeight : top);
    if (focused) twin(focused, fresh)?.focus({ preventScroll: true });
  }
  return true;
}

function twin(element, within) {
  if (element.id) return byId(element.id);
  return all(element.tagName, within).find((each) => each.isEqualNode(element));
}

// What the visitor has asked for is never overtaken by a refresh.
const refresh = async () => !visitorsRequests && swap(liveAddress(), "[data-live]");
const identityIn = (pulse) => pulse?.split(" ")[0];

async function keepLive() {
  const { dataset } = document.body;
  try {
    const pulse = dataset.pulseAt && !document.hidden ? await fetched(dataset.pulseAt) : dataset.pulse;
    if (identityIn(pulse) !== identityIn(dataset.pulse) && !visitorsRequests) return loadAgain(REPLACED);
    const stale = pulse !== dataset.pulse || document.querySelector("[data-always]");
    if (stale && (await refresh()) && pulse) dataset.pulse = pulse;
    await keepReport();
    say("lost", "");
  } catch (error) {
    if (GONE_STATUSES.includes(error.status) && !visitorsRequests) return loadAgain("");
    say("lost", explained(error));
  }
  setTimeout(keepLive, PULSE_MILLISECONDS);
}

// Loads the whole page, so that the server says what has become of it.
function loadAgain(notice) {
  sessionStorage.setItem("notice", notice);
  if (document.body.dataset.address) location.replace(document.body.dataset.address);
  else location.reload();
}

// Swaps in parts of another page, or loads it if that fails.
async function go(address, selector) {
  visitorsRequests++;
  try {
    if (await swap(address, selector)) history.replaceState(null, "", address);
  } catch {
    location.href = address;
  }
  visitorsRequests--;
}

// An unattended certification exits when it ends, so the page keeps a copy of its report.
let report = "";
async function keepReport() {
  const link = byId("save-report");
  if (link && !report) report = URL.createObjectURL(new Blob([await fetched(link.href)], { type: "text/html" }));
}

// Forms

let typingTimer = 0;
function noteEdit(control) {
  control.dataset.edited = "";
  if (!control.closest(".draft")) return;
  const url = liveAddress();
  // The server can judge the form only if the address holds all of it.
  if (control.value.length > LONGEST_EDIT_IN_ADDRESS) url.searchParams.set("hints", "off");
  else url.searchParams.set(control.dataset.key, control.value);
  history.replaceState(null, "", url);
  clearTimeout(typingTimer);
  typingTimer = setTimeout(async () => {
    while (visitorsRequests) await sleep(TYPING_PAUSE_MILLISECONDS);
    await refresh().catch(() => {}); // If the simulator has gone, keepLive says so.
  }, TYPING_PAUSE_MILLISECONDS);
}

// Fills the form in afresh for another sender, type or subject. Dates are kept, and so is every other edit that
// still applies. What the visitor has not chosen, apart from the type, is left for the server to choose.
function choose(control) {
  const url = new URL(location.href);
  const isKept = (key) =>
    key.endsWith("ActionDate") ||
    ["sender", "account", "about"].includes(key) ||
    (control.name === "account" && !CONSUMERS_OWN_FIELDS.includes(key));
  url.search = new URLSearchParams([...url.searchParams].filter(([key]) => isKept(key)));
  url.searchParams.set("type", byId("choice-type").value);
  url.searchParams.set(control.name, control.value);
  document.querySelector(".draft").inert = true; // It is about something else now, so it must not be sent.
  go(url, "#writing");
}

// On a page with a form, the clock is moved without leaving it.
async function moveClock(form, button) {
  try {
    const data = new URLSearchParams(new FormData(form, button));
    await fetched(form.action, { method: "POST", body: data, redirect: "manual" });
    say("notice", "");
    await swap(liveAddress(), "[data-live]");
  } catch (error) {
    say("notice", explained(error));
  }
}

// Until `done` has resolved, no button that acts can be clicked and nothing is refreshed.
async function holdButtons(done) {
  visitorsRequests++;
  document.documentElement.classList.add("busy");
  await done;
  document.documentElement.classList.remove("busy");
  visitorsRequests--;
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (form.matches("[data-chooses]")) {
    event.preventDefault();
    choose(form.elements.account ?? form.elements.type);
  } else if (form.method === "post") {
    // The second click of a double click may land on the next page, so that page is told of the first.
    const until = Date.now() + (submitter?.matches("[data-repeats]") ? 0 : DOUBLE_CLICK_MILLISECONDS);
    sessionStorage.setItem("busyUntil", until);
    if (form.matches(".clock") && document.querySelector(".draft")) {
      event.preventDefault();
      holdButtons(moveClock(form, submitter).then(() => sleep(until - Date.now())));
    } else {
      holdButtons(sleep(LONGEST_WAIT_MILLISECONDS));
    }
  }
});

// On a slow machine the second click can come after that hold has ended, but the browser still counts it.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("form[method=post] button:not([data-repeats])")) event.preventDefault();
});

document.addEventListener("input", ({ target }) => target.closest(".field") && noteEdit(target));
document.addEventListener("change", ({ target }) => target.form?.matches("[data-chooses]") && choose(target));

document.addEventListener("click", async (event) => {
  if (event.target.id === "save-report" && report) event.target.href = report;
  const day = event.target.closest("[data-picks]");
  if (day) {
    const input = byId(day.dataset.picks);
    input.value = day.value + (input.value.match(/ \d+:[\d:]+$/)?.[0] ?? "");
    noteEdit(input);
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

// A page that the Back button brings out of the browser's cache would be stale, and still busy.
window.addEventListener("pageshow", (event) => event.persisted && location.reload());

// Starting

const busyMilliseconds = sessionStorage.getItem("busyUntil") - Date.now();
if (busyMilliseconds > 0) holdButtons(sleep(busyMilliseconds));

document.addEventListener("DOMContentLoaded", () => {
  for (const diagram of all(".sequence")) {
    const chosen = diagram.querySelector(".chosen");
    diagram.scrollTop = chosen ? chosen.offsetTop - diagram.offsetTop - diagram.clientHeight / 2 : diagram.scrollHeight;
  }
  say("notice", sessionStorage.getItem("notice") ?? "");
  sessionStorage.removeItem("notice");
  if (document.querySelector("[data-live]")) setTimeout(keepLive, byId("save-report") ? 0 : PULSE_MILLISECONDS);
});
