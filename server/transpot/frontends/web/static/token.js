// Asks for the server's token, and trades it for a session key. Only that is kept: every tab of this address can use
// it, no other port or site can read it, and it is worth nothing once the server has stopped.
import { element } from "./elements.js";

/** @type {Promise<void> | undefined} */
let asking;

/** @returns {Record<string, string>} */
export function credentials() {
  const session = localStorage.getItem("session");
  return session ? { Authorization: `Bearer ${session}` } : {};
}

/** Whether the server takes it. It goes as a password, since a header holds only Latin-1. @param {string} token */
async function signIn(token) {
  const password = btoa(String.fromCharCode(...new TextEncoder().encode(`:${token}`)));
  const response = await fetch("session", { method: "POST", headers: { Authorization: `Basic ${password}` } });
  if (response.ok) localStorage.setItem("session", (await response.json()).session);
  return response.ok;
}

/** After # a token reaches no log. It is taken out, so that a shared address does not carry it. */
export async function signInFromAddress() {
  const written = /^#token=(.+)/s.exec(location.hash)?.[1];
  if (!written) return false;
  history.replaceState(null, "", location.pathname + location.search);
  const decoded = new URLSearchParams(`token=${written.replace(/[+&]/g, encodeURIComponent)}`).get("token") ?? "";
  const isTaken = (await signIn(decoded)) || (decoded !== written && (await signIn(written)));
  if (isTaken) document.querySelector("dialog")?.close("taken");
  return isTaken;
}

/** Resolves once a token is taken. Requests that wait for it share one dialog. */
export function askForToken() {
  asking ??= new Promise((resolve) => {
    const field = element("input", { type: "password", id: "token", autocomplete: "current-password", required: "" });
    const fault = element("p", { role: "alert" });
    const label = element("label", { for: "token" }, "This server needs its token.");
    const form = element("form", {}, label, field, element("button", {}, "Open"));
    const dialog = element("dialog", {}, form, fault);
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const isTaken = await signIn(field.value).catch(() => undefined);
      if (isTaken) return dialog.close("taken");
      fault.textContent = isTaken === false ? "That is not the token." : "The server does not answer.";
      field.select();
    });
    dialog.addEventListener("close", () => {
      if (dialog.returnValue !== "taken") return dialog.showModal();
      dialog.remove();
      asking = undefined;
      resolve();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
