// Runs inside the concordance panel.

import "../../../server/transpot/frontends/web/static/concordance.css";
import { Concordance } from "../../../server/transpot/frontends/web/static/concordance.js";
import type { FromView, ToView } from "./concordance";

const editor = acquireVsCodeApi();
const waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
let calls = 0;

function post(message: FromView): void {
  editor.postMessage(message);
}

const view = new Concordance(document.body, {
  call: (method, params) =>
    new Promise((resolve, reject) => {
      waiting.set(++calls, { resolve, reject });
      post({ kind: "call", id: calls, method, params });
    }),
  open: ({ file, line }) => post({ kind: "open", file, line }),
});

window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  if (data.kind === "search") {
    view.showsMethods = data.showsMethods;
    void view.search(data.search);
  } else {
    if (data.error) waiting.get(data.id)?.reject(new Error(data.error));
    else waiting.get(data.id)?.resolve(data.result);
    waiting.delete(data.id);
  }
});
post({ kind: "ready" });
