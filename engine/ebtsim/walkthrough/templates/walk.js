"use strict";
// Every scene is in the page, so that it reads and prints without this script. The address holds the place.
const scenes = [...document.querySelectorAll(".scene")];
const [back, next, place, spoken] = ["back", "next", "place", "spoken"].map((id) => document.getElementById(id));
let current = 0;

function show(wanted) {
  current = Math.max(0, Math.min(scenes.length - 1, wanted));
  const scene = scenes[current];
  scenes.forEach((each) => each.classList.toggle("away", each !== scene));
  back.disabled = current === 0;
  next.disabled = current === scenes.length - 1;
  next.textContent = scene.classList.contains("ask") ? "Answer →" : "Next →";
  place.textContent = `${current + 1} of ${scenes.length}`;
  document.querySelector("progress").value = current + 1;
  spoken.textContent = scene.querySelector(".line").textContent;
  document.getElementById("carry-on")?.setAttribute("value", scene.dataset.entry);
  document.getElementById("question")?.setAttribute("value", scene.dataset.question);
  revealNewMessages(scene.querySelector(".sequence"));
  revealWords(scene.querySelector(".beside"), scene.dataset.pointsAt);
  window.scrollTo(0, 0);
  history.replaceState(null, "", `#${current + 1}`);
}

// Scrolls to the newest messages. If the scene's own do not all fit, it packs them closer and starts at the first.
function revealNewMessages(diagram) {
  const first = diagram.querySelector(".chosen");
  const hiddenPixels = () =>
    first ? diagram.querySelector(".parties").getBoundingClientRect().bottom - first.getBoundingClientRect().top : 0;
  for (const tight of [false, true]) {
    diagram.classList.toggle("tight", tight);
    diagram.scrollTop = diagram.scrollHeight;
    if (hiddenPixels() <= 0) return;
  }
  diagram.scrollTop -= hiddenPixels();
}

// Marks the row of a data file that the scene is about, and scrolls its table to the top of the panel.
function revealWords(panel, words) {
  const row = words && [...panel.querySelectorAll("tr")].find((each) => each.textContent.includes(words));
  if (!row) return;
  row.classList.add("pointed");
  panel.scrollTop += row.closest("table").getBoundingClientRect().top - panel.getBoundingClientRect().top;
  row.scrollIntoView({ block: "nearest" });
}

const showAddressed = () => show((parseInt(location.hash.slice(1), 10) || 1) - 1);

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  if (event.key === " " && event.target.closest("#carry-on")) return;
  const wanted = {
    ArrowRight: current + 1, PageDown: current + 1, " ": current + 1,
    ArrowLeft: current - 1, PageUp: current - 1,
    Home: 0, End: scenes.length - 1,
  }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  show(wanted);
});

document.addEventListener("click", (event) => {
  const link = event.target.closest(".sequence a");
  if (link) {
    event.preventDefault();
    document.querySelector(link.hash).showModal();
  }
  event.target.closest(".close")?.closest("dialog").close();
});

// Space means Next even after a click on Back, which would otherwise keep the focus and be pressed again.
document.querySelector("nav").addEventListener("keyup", (event) => {
  if (event.key === " " && !event.target.closest("#carry-on")) event.preventDefault();
});
back.addEventListener("click", () => show(current - 1));
next.addEventListener("click", () => show(current + 1));
window.addEventListener("hashchange", showAddressed);
document.querySelector("nav").hidden = false;
showAddressed();
