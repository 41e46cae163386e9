// Puts the view in a page of its own, with the search in the address.
import { Concordance } from "./concordance.js";

// After # the token reaches no log, and it is taken out so that a shared address does not carry it.
const given = new URLSearchParams(location.hash.slice(1)).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", location.pathname + location.search);
}

const view = new Concordance(/** @type {HTMLElement} */ (document.querySelector("main")), {
  async call(method, params) {
    const token = sessionStorage.getItem("token");
    const response = await fetch(`api/${method}`, {
      method: "POST",
      headers: token ? { Authorization: `Bearer ${token}` } : {},
      body: JSON.stringify(params),
    }).catch(() => Promise.reject(new Error("The server does not answer. Start it again with “transpot web”.")));
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.error.message);
    return answer;
  },
  searched(search) {
    const set = Object.entries(search).filter(([, value]) => value);
    const address = `?${new URLSearchParams(set.map(([name, value]) => [name, String(value)]))}`;
    if (address !== location.search) history.pushState(null, "", address);
    document.title = `${search.query} – Transpot`;
  },
});

function follow() {
  const { query = "", reverse, methods, ...rest } = Object.fromEntries(new URLSearchParams(location.search));
  if (methods) localStorage.setItem("methods", methods);
  view.showsMethods = localStorage.getItem("methods") === "true";
  void view.search({ ...rest, query, reverse: reverse === "true" });
}

addEventListener("popstate", follow);
follow();
