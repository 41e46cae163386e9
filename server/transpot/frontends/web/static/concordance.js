// The view that the web page and VS Code's panel share: a search form, and the result of the chosen kind.

import { element } from "./elements.js";
import { lines, sketch } from "./sketches.js";
import { translations } from "./translations.js";

/** @typedef {import("./elements.js").Search} Search */

const METHODS = "best nc dice ncf ibm2 hmm hmm-bi-inter hmm-bi-union pbm c-ibm2 c-hmm c-hmm-bi worm".split(" ");

/** Each option's label, the views that have it, and its choices. The first choice is the default. */
const OPTIONS = {
  view: { label: "Show", views: "translations sketch lines", choices: ["translations", "sketch", "lines"] },
  syntax: { label: "Syntax", views: "translations", choices: ["literal", "gap", "regex", "cql"] },
  method: { label: "Method", views: "translations", choices: METHODS },
  text: { label: "Text", views: "sketch lines", choices: ["memory", "corpus"] },
  measure: { label: "Salience", views: "sketch", choices: ["logdice", "mi"] },
  sort: { label: "Sort by", views: "lines", choices: ["text", "left", "right"] },
  other: { label: "Compare with", views: "sketch", choices: [] },
  files: { label: "Files", views: "sketch lines", choices: [] },
  other_files: { label: "Against files", views: "sketch", choices: [] },
};

const HINTS = new Map([
  ["gap", "take ... into account"],
  ["regex", "back(ed|ing) up"],
  ["cql", '[lemma="take"] []? [tag="NOUN"]'],
  ["lines", 'Words, or [lemma="take"] []? [tag="NOUN"]'],
  ["sketch", "A word"],
]);

export class Concordance {
  /** @param {HTMLElement} root @param {import("./elements.js").Host} host */
  constructor(root, host) {
    this.host = host;
    this.asked = 0;
    /** Whether the list of published methods is offered. */
    this.showsMethods = false;
    this.query = element("input", { type: "search", dir: "auto", "aria-label": "Term" });
    this.reverse = element("input", { type: "checkbox" });
    this.status = element("p", { role: "status", class: "status" });
    this.result = element("div", {});
    this.fields = Object.entries(OPTIONS).map(([name, { label, views, choices }]) => {
      const control = choices.length
        ? element("select", { "aria-label": label }, ...choices.map((choice) => element("option", {}, choice)))
        : element("input", { type: "text", dir: "auto", size: "10" });
      return { name, views, control, usual: choices[0] ?? "", label: element("label", {}, `${label} `, control) };
    });
    const direction = element("label", {}, this.reverse, " Search the translations");
    const options = element("div", { class: "options" }, ...this.fields.map((field) => field.label), direction);
    const form = element("form", { role: "search" }, this.query, element("button", {}, "Look up"), options);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.go({});
    });
    options.addEventListener("change", ({ target }) => {
      if (!(target instanceof HTMLInputElement && target.type === "text")) this.go({});
    });
    root.append(form, this.status, this.result);
    this.query.focus();
  }

  /** Searches for what the form holds, with some changes. @param {Partial<Search>} changes */
  go(changes) {
    const set = this.fields.filter(({ control, usual }) => control.value !== usual);
    const options = Object.fromEntries(set.map(({ name, control }) => [name, control.value]));
    const search = { query: this.query.value, reverse: this.reverse.checked, ...options, ...changes };
    this.host.searched?.(search);
    void this.search(search);
  }

  /** @param {Search} search */
  async search(search) {
    const number = ++this.asked;
    const view = search.view === "sketch" || search.view === "lines" ? search.view : "translations";
    const given = new Map(Object.entries(search));
    this.query.value = search.query;
    this.query.placeholder = HINTS.get(view) ?? HINTS.get(search.syntax ?? "") ?? "A word or a phrase";
    this.reverse.checked = search.reverse;
    for (const { name, views, control, usual, label } of this.fields) {
      control.value = String(given.get(name) ?? usual);
      const isForResearch = name === "method" && !this.showsMethods && !given.has(name);
      label.hidden = isForResearch || !views.includes(view);
    }
    this.result.replaceChildren();
    this.status.textContent = search.query.trim() && "Searching…";
    if (!search.query.trim()) return;
    const stopWatching = this.watchTagging(number);
    try {
      const shown = await { translations, sketch, lines }[view]({ host: this.host, search, go: (changes) => this.go(changes) });
      if (number !== this.asked) return;
      this.status.replaceChildren(...shown.status);
      this.result.replaceChildren(...shown.body);
    } catch (error) {
      if (number === this.asked) this.status.textContent = error instanceof Error ? error.message : String(error);
    } finally {
      stopWatching();
    }
  }

  /**
   * Shows how far the text is tagged, for as long as a search waits.
   * @param {number} number
   */
  watchTagging(number) {
    let isWaiting = true;
    const timer = setInterval(async () => {
      /** @type {{tagged?: number | null}} */
      const { tagged } = await this.host.call("status", {}).catch(() => ({}));
      if (!isWaiting || number !== this.asked || typeof tagged !== "number") return;
      this.status.textContent = `Tagging the text, which is done once: ${Math.round(100 * tagged)}%`;
    }, 500);
    return () => {
      isWaiting = false;
      clearInterval(timer);
    };
  }
}
