// Runs inside the panel that follows the cursor.

import "./segment.css";
import { element } from "../../../server/transpot/frontends/web/static/elements.js";
import type { Piece, Section } from "./segment";

const [NEXT, CONFIRM] = navigator.userAgent.includes("Macintosh") ? ["Ctrl+Option+N", "Cmd+Enter"] : ["Alt+N", "Ctrl+Enter"];
const HINT = `In a translation, ${NEXT} goes to the next unfinished entry, Tab takes the suggestion, and ${CONFIRM} confirms.`;
const editor = acquireVsCodeApi();
let shown = "";

function piece(given: Piece): HTMLElement {
  if (!given.step && !given.place) return element("span", { class: given.style }, given.text);
  const title = given.step ? "Insert" : "Open at its line";
  const link = element("a", { class: given.style, href: "#", title }, given.text);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    editor.postMessage(given);
  });
  return link;
}

function section({ name, title, items }: Section): HTMLElement {
  const row = (pieces: Piece[]) => element("p", { dir: "auto" }, ...pieces.map(piece));
  const listed = items.map((rows) => element("div", {}, ...rows.map(row)));
  return element("section", { class: name, "aria-label": name }, element("h2", {}, title), ...listed);
}

window.addEventListener("message", ({ data }: MessageEvent<Section[]>) => {
  // Drawing the same again would scroll it back.
  if (JSON.stringify(data) === shown) return;
  shown = JSON.stringify(data);
  const hint = element("p", { class: "faint hint" }, HINT);
  document.body.replaceChildren(...(data.length ? data.map(section) : [hint]));
});
editor.postMessage(null);
