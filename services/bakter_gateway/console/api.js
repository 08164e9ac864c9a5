// Calls to the gateway, and its live stream.

import { pathOf } from "./copy.js";

const CALL_TIMEOUT_MS = 10_000;
const SILENCE_MS = 3000;
export const RETRY_MS = 1000;

class ApiError extends Error {
  constructor(status, text) {
    super(text?.en ?? `HTTP ${status}`);
    this.status = status;
    this.text = text ?? { en: this.message };
  }
}

/** The state of the link, as a failed call or stream shows it. */
export const linkAfter = (error) => (error.status === 401 ? "unauthorised" : "lost");

async function checked(response) {
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new ApiError(response.status, body.error);
}

async function post(path, request, timeout) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal: AbortSignal.timeout(timeout),
  });
  return (await checked(response)).json();
}

export const call = (method, request = {}, timeout = CALL_TIMEOUT_MS) => post(pathOf(method), request, timeout);
export const logIn = (request) => post("/login", request, CALL_TIMEOUT_MS);

/** Saves a method's file. Left to the browser, a refusal would show only as a failed download. */
export async function download(method, request) {
  const response = await checked(await fetch(`${pathOf(method)}?${new URLSearchParams(request)}`));
  const [, name] = response.headers.get("content-disposition").match(/filename\*=UTF-8''(.*)/);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), CALL_TIMEOUT_MS);
}

/**
 * Hands on each message, starting with a snapshot, until `signal` aborts. Throws when the stream
 * ends or falls silent. It is read with fetch, since EventSource cannot tell a 401 from an outage.
 */
export async function watch(site, signal, onMessage) {
  const silence = new AbortController();
  const startTimer = () => setTimeout(() => silence.abort(), SILENCE_MS);
  let timer = startTimer();
  try {
    const response = await fetch(`${pathOf("Watch")}?${new URLSearchParams({ site })}`, {
      signal: AbortSignal.any([signal, silence.signal]),
    });
    for await (const data of serverSentData((await checked(response)).body)) {
      clearTimeout(timer);
      timer = startTimer();
      onMessage(JSON.parse(data));
    }
    throw new Error("the stream ended");
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

async function* serverSentData(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    yield* lines.filter((line) => line.startsWith("data:")).map((line) => line.slice("data:".length));
  }
}
