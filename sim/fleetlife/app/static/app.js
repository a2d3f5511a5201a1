// Every page works without this. It follows a job, takes dropped files, and keeps one's place in a long form.
"use strict";

// A reload would abort a form that is on its way, such as Cancel's.
let isSending = false;
addEventListener("submit", () => { isSending = true; });

async function follow(box) {
  try {
    const job = await (await fetch("/job")).json();
    if (isSending) return;
    if (!job) return location.reload();
    const bar = box.querySelector("progress");
    box.querySelector("label").textContent = job.task;
    if (job.share === null) bar.removeAttribute("value");
    else bar.value = job.share;
    setTimeout(follow, 200, box);
  } catch {
    setTimeout(follow, 2000, box);
  }
}

function takeFiles(form) {
  const input = form.querySelector("input");
  form.querySelector("button").hidden = true;
  input.addEventListener("change", () => form.requestSubmit());
  form.addEventListener("dragover", event => event.preventDefault());
  form.addEventListener("drop", event => {
    event.preventDefault();
    if (input.matches(":disabled")) return;
    input.files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

function remember(details) {
  const key = `${location.pathname}#${details.id}`, state = sessionStorage.getItem(key);
  if (state) details.open = state === "true";
  details.addEventListener("toggle", () => sessionStorage.setItem(key, details.open));
}

function reveal(control) {
  for (let box = control.closest("details"); box; box = box.parentElement.closest("details")) box.open = true;
}

document.querySelectorAll("#job").forEach(follow);
document.querySelectorAll(".drop").forEach(takeFiles);
document.querySelectorAll("details[id]").forEach(remember);
document.querySelectorAll("[aria-invalid]").forEach(reveal);
(document.querySelector("[aria-invalid]") ?? document.querySelector("#problems"))?.focus();
