// A word sketch or a difference, and keyword-in-context lines.

import { button, counted, element, pager, pair, place } from "./elements.js";

/**
 * @typedef {import("./elements.js").Context} Context
 * @typedef {import("./elements.js").Shown} Shown
 * @typedef {{word: string, count: number, salience: number, phrase: string, translation: ?string,
 *   examples: import("./elements.js").Example[], other_count: ?number, other_salience: ?number}} Collocate
 * @typedef {{word: string, tag: string, count: number, other: ?string, other_count: ?number, note: string,
 *   relations: {name: string, count: number, collocates: Collocate[]}[], similar: {word: string}[]}} Sketch
 * @typedef {{left: string, match: string, right: string, file: string, line: number}} Line
 */

const PAGE = 50;

/** @param {Context} context @param {Collocate} found */
function collocate({ host }, found) {
  const figures = (/** @type {number} */ count, /** @type {number} */ salience) =>
    count ? `${count}× ${salience.toFixed(1)}` : "–";
  const other = found.other_count === null ? "" : ` | ${figures(found.other_count, found.other_salience ?? 0)}`;
  const usage = element("span", { class: "remark" }, element("bdi", {}, found.phrase));
  if (found.translation) usage.append(" → ", element("bdi", {}, found.translation));
  const count = element("span", { class: "count", title: "count and salience" }, figures(found.count, found.salience) + other);
  return element(
    "details",
    {},
    element("summary", {}, element("bdi", { class: "word" }, found.word), count, usage),
    ...found.examples.map((example) => pair(host, example)),
  );
}

/** @param {Context} context @returns {Promise<Shown>} */
export async function sketch(context) {
  const { query, other, reverse, measure, text, files, other_files } = context.search;
  const params = { word: query, other, reverse, measure, corpus: text === "corpus", files, other_files, examples: 3 };
  /** @type {Sketch} */
  const result = await context.host.call("sketch", params);
  const against = result.other ? ` | ${result.other}: ${counted(result.other_count ?? 0, "occurrence")}` : "";
  const heading = `${result.word} (${result.tag.toLowerCase()}): ${counted(result.count, "occurrence")}${against}. `;
  const sections = result.relations.map(({ name, count, collocates }) =>
    element(
      "section",
      {},
      element("h2", {}, name, " ", element("span", { class: "count" }, String(count))),
      ...collocates.map((found) => collocate(context, found)),
    ),
  );
  if (result.similar.length) {
    const words = result.similar.map(({ word }) => button(word, () => context.go({ other: word }), { title: "Compare" }));
    sections.push(element("section", { class: "similar" }, element("h2", {}, "similar words"), ...words));
  }
  return { status: [result.count ? heading : "Not found. ", result.note], body: [element("div", { class: "sketch" }, ...sections)] };
}

/** @param {Context} context @returns {Promise<Shown>} */
export async function lines({ host, search }) {
  const { query, reverse, sort, text, files } = search;
  const holder = element("section", { class: "lines" });
  /** @param {Line} line */
  const row = (line) =>
    element(
      "div",
      { class: "line", dir: "auto" },
      element("span", { class: "left" }, element("span", {}, line.left)),
      element("mark", {}, line.match),
      element("span", { class: "right" }, line.right),
      place(host, line),
    );
  /** @param {number} start @returns {Promise<{occurrences: number, lines: Line[], note: string}>} */
  async function page(start) {
    const result = await host.call("concordance", { query, reverse, sort, corpus: text === "corpus", files, start, limit: PAGE });
    const turn = async (/** @type {number} */ to) => void (await page(to));
    holder.replaceChildren(pager(start, start + result.lines.length, result.occurrences, PAGE, turn, holder), ...result.lines.map(row));
    return result;
  }
  const result = await page(0);
  return { status: [`${counted(result.occurrences, "occurrence")}. ${result.note}`], body: [holder] };
}
