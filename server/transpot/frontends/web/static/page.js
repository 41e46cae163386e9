// Puts the view in a page of its own, with the search in the address.
import { Concordance } from "./concordance.js";
import { askForToken, credentials, signInFromAddress } from "./token.js";

/** @param {string} method @param {object} params */
function post(method, params) {
  return fetch(`api/${method}`, { method: "POST", headers: credentials(), body: JSON.stringify(params) }).catch(() =>
    Promise.reject(new Error("The server does not answer. Start it again with “transpot web”.")),
  );
}

await signInFromAddress().catch(() => false);

const view = new Concordance(/** @type {HTMLElement} */ (document.querySelector("main")), {
  async call(method, params) {
    let response = await post(method, params);
    while (response.status === 401) {
      await askForToken();
      response = await post(method, params);
    }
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
addEventListener("hashchange", signInFromAddress);
follow();
