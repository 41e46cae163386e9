// A look-up: translations on the left, their pairs on the right.

import { button, counted, element, pager, pair } from "./elements.js";

/**
 * @typedef {import("./elements.js").Example} Example
 * @typedef {{text: string, count: number, origin: string, variants: string[], examples: Example[], score?: number,
 *   status?: string, note?: string, doubtful?: boolean, support?: string[][]}} Translation
 * @typedef {{query: string, occurrences: number, sampled: boolean, translations: Translation[],
 *   unspotted: Example[], parts: Lookup[], examined: number, other_side: number}} Lookup
 */

const PAGE = 20;
const SUGGESTIONS = 10;

/** @param {Translation} translation */
function remark({ status, origin }) {
  if (origin === "comparable") return "from comparable texts";
  return { approved: "✓ glossary", deprecated: "✗ deprecated" }[status ?? ""] ?? "";
}

/** One last row for the occurrences that have no sure translation. @param {Lookup} result @returns {Translation[]} */
function others(result) {
  const sure = result.translations.filter((translation) => !translation.doubtful);
  const listed = sure.reduce((sum, translation) => sum + translation.count, 0);
  const count = result.examined - listed;
  const doubtful = result.translations.filter((translation) => translation.doubtful);
  const examples = [...doubtful.flatMap((translation) => translation.examples), ...result.unspotted];
  if (!examples.length) return [];
  let text = listed ? counted(count, "other occurrence") : `${counted(count, "occurrence")} with no sure translation`;
  if (count <= 0) text = "unlikely guesses from comparable texts";
  return [{ text, count: 0, origin: "others", variants: [], examples, note: "What is marked here is only a guess." }];
}

/** @param {KeyboardEvent} event @param {HTMLElement} list */
function move(event, list) {
  const choices = [...list.querySelectorAll("button")];
  const at = choices.indexOf(/** @type {HTMLButtonElement} */ (event.target));
  const next = choices[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: choices.length - 1 }[event.key] ?? -1];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.click();
}

/** @param {import("./elements.js").Context} context @returns {Promise<import("./elements.js").Shown>} */
export async function translations({ host, search, go }) {
  const { query, reverse, syntax, method } = search;
  /** @type {Lookup} */
  const result = await host.call("lookup", { query, reverse, syntax, method, limit: 1000, examples: 1000 });
  const list = element("ul", { class: "translations", "aria-label": "Translations" });
  const pairs = element("section", { class: "pairs", "aria-label": "Pairs" });
  /** @type {Translation[]} */
  const all = [
    ...result.translations.filter((found) => (found.count && !found.doubtful) || found.status),
    ...result.translations.filter((found) => found.origin === "comparable" && !found.doubtful).slice(0, SUGGESTIONS),
    ...others(result),
  ];
  const most = Math.max(1, ...all.map((translation) => translation.count));

  /** @param {Translation} translation @param {number} first */
  function page(translation, first) {
    const { examples, variants, note, support = [] } = translation;
    const last = Math.min(first + PAGE, examples.length);
    const asides = [
      note,
      variants.length && `Also: ${variants.join(", ")}`,
      translation.origin === "comparable" && "A lead to check: no one translated these texts.",
      support.length && `Both stand near: ${support.map((words) => words.join(" → ")).join(", ")}`,
    ];
    pairs.replaceChildren(
      ...asides.map((text) => (text ? element("p", { class: "aside", dir: "auto" }, String(text)) : "")),
      pager(first, last, examples.length, PAGE, (to) => page(translation, to), pairs),
      ...examples.slice(first, last).map((example) => pair(host, example)),
    );
  }

  for (const translation of all) {
    const node = button("", () => {
      for (const other of list.querySelectorAll("button")) {
        other.setAttribute("aria-pressed", String(other === node));
        other.tabIndex = other === node ? 0 : -1;
      }
      page(translation, 0);
    });
    const bar = element("span", { class: "bar" });
    bar.style.width = `${(100 * translation.count) / most}%`;
    node.append(
      element("bdi", {}, translation.text),
      element("span", { class: "count" }, translation.count ? translation.count.toLocaleString("en") : ""),
      remark(translation) && element("span", { class: "remark" }, remark(translation)),
      bar,
    );
    list.append(element("li", translation.origin === "others" ? { class: "others" } : {}, node));
  }
  list.addEventListener("keydown", (event) => move(event, list));
  /** @type {HTMLElement | null} */
  const chosen = (search.others && list.querySelector(".others button")) || list.querySelector("button");
  chosen?.click();
  const turn = button(`The other side has it ${counted(result.other_side, "time")}`, () => go({ reverse: !reverse }));
  const found = counted(result.occurrences, "occurrence") + (result.sampled ? ", counts from a sample" : "");
  return {
    status: [
      result.occurrences ? found : method === "worm" ? "" : "Not in the memory. ",
      result.other_side ? turn : "",
      ...result.parts.map((part) => button(part.query, () => go({ query: part.query }))),
    ],
    body: [element("div", { class: "columns" }, list, pairs)],
  };
}
