// The rows of one book that fit one search, from the newest back to as far as has been asked for.

import { RETRY_MS, call } from "../api.js";

const REST_MS = 400;

export const keyOf = (row) => row.entries[0].position;

export class Reading {
  /** The newest page's answer, for its book, its columns and `behind`. */
  latest = null;
  /** Oldest first, as a book is written. */
  rows = [];
  /** Where earlier rows go on, or zero. */
  next = 0;
  error = null;
  #request;
  #changed;
  #reach = Infinity;
  #isStale = false;
  #isBusy = false;
  #isClosed = false;

  constructor(request, changed) {
    this.#request = request;
    this.#changed = changed;
    this.refresh();
  }

  close() {
    this.#isClosed = true;
  }

  /** While someone reads further up, no row leaves. At the end, a long shift piles none up. */
  keepRows(keep) {
    if (!keep) this.#reach = Infinity;
    else if (this.latest && this.#reach === Infinity) this.#reach = this.next;
  }

  readEarlier() {
    this.#reach = Math.max(0, this.next - 1);
    this.refresh();
  }

  /** All is read again, since a new entry may strike or add to any row. Many calls make few readings. */
  async refresh() {
    this.#isStale = true;
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#isStale && !this.#isClosed) {
      this.#isStale = false;
      try {
        await this.#read();
        this.error = null;
      } catch (error) {
        this.error = error;
      }
      const mayMend = this.error ? !(this.error.status < 500) : this.latest.behind;
      this.#isStale ||= mayMend;
      this.#changed();
      await new Promise((resolve) => setTimeout(resolve, mayMend ? RETRY_MS : REST_MS));
    }
    this.#isBusy = false;
  }

  async #read() {
    const pages = [await call("ReadBook", this.#request)];
    while (pages.at(-1).next > this.#reach && !this.#isClosed) {
      pages.push(await call("ReadBook", { ...this.#request, before: pages.at(-1).next }));
    }
    const rows = new Map(pages.flatMap((page) => page.rows).map((row) => [keyOf(row), row]));
    this.rows = [...rows.values()].sort((a, b) => keyOf(a) - keyOf(b));
    [this.latest, this.next] = [pages[0], pages.at(-1).next];
  }
}
