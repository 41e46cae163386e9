// Users' text only ever enters the page through these, as text nodes.

/**
 * @typedef {{source: string, target: string, source_spans: number[][], target_spans: number[][],
 *   file: string, line: number}} Example
 * @typedef {{query: string, reverse: boolean, view?: string, syntax?: string, method?: string, other?: string,
 *   measure?: string, sort?: string, text?: string, files?: string, other_files?: string, others?: boolean}} Search
 * @typedef {object} Host What the view needs from the page or editor around it.
 * @property {(method: string, params: object) => Promise<any>} call
 * @property {(place: {file: string, line: number}) => void} [open]
 * @property {(search: Search) => void} [searched]
 * @typedef {object} Context What a kind of result needs from the view.
 * @property {Host} host
 * @property {Search} search
 * @property {(changes: Partial<Search>) => void} go
 * @typedef {{status: (Node | string)[], body: Node[]}} Shown
 */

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

/** @param {number} number @param {string} noun */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {Host} host @param {{file: string, line: number}} where */
export function place({ open }, where) {
  const text = `${where.file}:${where.line}`;
  return open ? button(text, () => open(where), { class: "place" }) : element("span", { class: "place" }, text);
}

/** @param {Host} host @param {Example} example */
export function pair(host, example) {
  return element(
    "article",
    example.source && example.target ? {} : { class: "single" },
    example.source && highlighted(example.source, example.source_spans),
    example.target && highlighted(example.target, example.target_spans),
    place(host, example),
  );
}

/**
 * Previous and Next, for the items from `first` up to `last` of `total`.
 * @param {number} first @param {number} last @param {number} total @param {number} size
 * @param {(first: number) => void | Promise<void>} show must put a new pager into `holder`
 * @param {HTMLElement} holder
 */
export function pager(first, last, total, size, show, holder) {
  const turn = (/** @type {number} */ to, /** @type {string} */ name) => async () => {
    await show(to);
    const enabled = /** @type {HTMLElement[]} */ ([...holder.querySelectorAll("nav button:enabled")]);
    (enabled.find((node) => node.textContent === name) ?? enabled[0])?.focus();
  };
  if (total <= size) return "";
  return element(
    "nav",
    { "aria-label": "Pages" },
    button("Previous", turn(first - size, "Previous"), first ? {} : { disabled: "" }),
    ` ${first + 1}–${last} of ${total} `,
    button("Next", turn(last, "Next"), last < total ? {} : { disabled: "" }),
  );
}
