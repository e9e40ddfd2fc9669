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
  const diagram = scene.querySelector(".sequence");
  diagram.scrollTop = diagram.scrollHeight;
  history.replaceState(null, "", `#${current + 1}`);
}

const showAddressed = () => show((parseInt(location.hash.slice(1), 10) || 1) - 1);

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  if (event.key === " " && event.target.closest("button")) return;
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

back.addEventListener("click", () => show(current - 1));
next.addEventListener("click", () => show(current + 1));
window.addEventListener("hashchange", showAddressed);
document.querySelector("nav").hidden = false;
showAddressed();
