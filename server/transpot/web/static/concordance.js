// The concordance view: translations on the left, their pairs on the right.
// Users' text only ever enters the page as text nodes.

/**
 * @typedef {{source: string, target: string, source_spans: number[][], target_spans: number[][],
 *   file: string, line: number}} Example
 * @typedef {{text: string, count: number, origin: string, variants: string[], examples: Example[]}} Translation
 * @typedef {{query: string, occurrences: number, sampled: boolean, translations: Translation[],
 *   unspotted: Example[], parts: Lookup[]}} Lookup
 * @typedef {{query: string, reverse: boolean}} Search
 * @typedef {object} Host What the view needs from the page or editor around it.
 * @property {(method: string, params: object) => Promise<any>} call
 * @property {(example: Example) => void} [open]
 */

const PAGE = 20;

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** @param {string} label @param {() => void} act @param {Record<string, string>} [attributes] */
export function button(label, act, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", act);
  return node;
}

/** Spans count code points, which JavaScript's string indexes do not. @param {string} text @param {number[][]} spans */
export function highlighted(text, spans) {
  const characters = Array.from(text);
  const node = element("p", { dir: "auto" });
  let at = 0;
  for (const [start, end] of spans) {
    node.append(characters.slice(at, start).join(""), element("mark", {}, characters.slice(start, end).join("")));
    at = end;
  }
  node.append(characters.slice(at).join(""));
  return node;
}

export class Concordance {
  /** @param {HTMLElement} root @param {Host} host */
  constructor(root, host) {
    this.host = host;
    this.asked = 0;
    this.query = element("input", { type: "search", dir: "auto", "aria-label": "Term", placeholder: "A word or a phrase" });
    this.reverse = element("input", { type: "checkbox" });
    this.status = element("p", { role: "status", class: "status" });
    this.translations = element("ul", { class: "translations", "aria-label": "Translations" });
    this.pairs = element("section", { class: "pairs", "aria-label": "Pairs" });
    const options = element("label", {}, this.reverse, " Search the translations");
    const form = element("form", { role: "search" }, this.query, element("button", {}, "Look up"), options);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.search({ query: this.query.value, reverse: this.reverse.checked });
    });
    this.translations.addEventListener("keydown", (event) => this.move(event));
    root.append(form, this.status, element("div", { class: "columns" }, this.translations, this.pairs));
    this.query.focus();
  }

  /** @param {Search} search */
  async search(search) {
    const number = ++this.asked;
    this.query.value = search.query;
    this.reverse.checked = search.reverse;
    this.translations.replaceChildren();
    this.pairs.replaceChildren();
    this.status.textContent = search.query.trim() && "Searching…";
    if (!search.query.trim()) return;
    try {
      const result = await this.host.call("lookup", { ...search, limit: 100, examples: 1000 });
      if (number === this.asked) this.show(result, search);
    } catch (error) {
      if (number === this.asked) this.status.textContent = error instanceof Error ? error.message : String(error);
    }
  }

  /** @param {Lookup} result @param {Search} search */
  show(result, search) {
    const found = `${result.occurrences.toLocaleString()} occurrence${result.occurrences === 1 ? "" : "s"}`;
    this.status.replaceChildren(
      result.occurrences ? found + (result.sampled ? ", counts from a sample" : "") : "Not in the memory. ",
      ...result.parts.map((part) => button(part.query, () => void this.search({ ...search, query: part.query }))),
    );
    const rest = { text: "(no translation spotted)", origin: "", variants: [], examples: result.unspotted };
    const all = [...result.translations, ...(result.unspotted.length ? [{ ...rest, count: rest.examples.length }] : [])];
    const most = Math.max(1, ...all.map((translation) => translation.count));
    this.translations.append(...all.map((translation) => element("li", {}, this.choice(translation, most))));
    this.translations.querySelector("button")?.click();
  }

  /** @param {Translation} translation @param {number} most */
  choice(translation, most) {
    const node = button("", () => {
      for (const other of this.translations.querySelectorAll("button")) {
        other.setAttribute("aria-pressed", String(other === node));
        other.tabIndex = other === node ? 0 : -1;
      }
      this.page(translation, 0);
    });
    const bar = element("span", { class: "bar" });
    bar.style.width = `${(100 * translation.count) / most}%`;
    node.append(element("bdi", {}, translation.text), element("span", { class: "count" }, translation.count.toLocaleString()), bar);
    return node;
  }

  /** @param {KeyboardEvent} event */
  move(event) {
    const choices = [...this.translations.querySelectorAll("button")];
    const at = choices.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const next = choices[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: choices.length - 1 }[event.key] ?? -1];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  }

  /** @param {Translation} translation @param {number} first */
  page(translation, first) {
    const { examples, variants } = translation;
    const last = Math.min(first + PAGE, examples.length);
    const turn = (/** @type {number} */ to, /** @type {string} */ name) => () => {
      this.page(translation, to);
      const enabled = /** @type {HTMLElement[]} */ ([...this.pairs.querySelectorAll("nav button:enabled")]);
      (enabled.find((node) => node.textContent === name) ?? enabled[0])?.focus();
    };
    const pages = element(
      "nav",
      { "aria-label": "Pages" },
      button("Previous", turn(first - PAGE, "Previous"), first ? {} : { disabled: "" }),
      ` ${first + 1}–${last} of ${examples.length} `,
      button("Next", turn(last, "Next"), last < examples.length ? {} : { disabled: "" }),
    );
    this.pairs.replaceChildren(
      variants.length ? element("p", { class: "aside", dir: "auto" }, `Also: ${variants.join(", ")}`) : "",
      examples.length > PAGE ? pages : "",
      ...examples.slice(first, last).map((example) => this.pair(example)),
    );
  }

  /** @param {Example} example */
  pair(example) {
    const { open } = this.host;
    const place = `${example.file}:${example.line}`;
    return element(
      "article",
      {},
      highlighted(example.source, example.source_spans),
      highlighted(example.target, example.target_spans),
      open ? button(place, () => open(example), { class: "place" }) : element("span", { class: "place" }, place),
    );
  }
}
