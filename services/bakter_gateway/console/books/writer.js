// The field in which entries are written. A draft is kept in the browser until the server has said "done".

import { sendAct, newActId } from "../acts.js";
import { explained } from "../answers.js";
import { html, refill, setAttribute, setText } from "../dom.js";
import { said, t } from "../language.js";
import { act, inQuotes } from "../names.js";
import { forget, recall, remember } from "../preferences.js";

const blank = () => ({ id: newActId(), verb: "write", number: "", text: "", unsure: false });

/** One person's unsent text for one book. */
class Draft {
  answer = null;
  #key;

  constructor(user, head) {
    this.head = head;
    this.#key = `draft ${JSON.stringify([user.name, head.site, head.place, head.book])}`;
    this.content = JSON.parse(recall(this.#key)) ?? blank();
    if (this.content.unsure) this.answer = { outcome: "unsure", reasons: [] };
  }

  get isSending() {
    return this.answer?.outcome === "sent";
  }

  change(changes) {
    Object.assign(this.content, changes);
    if (this.content.text) remember(this.#key, JSON.stringify(this.content));
    else forget(this.#key);
  }

  async send() {
    const { site, place, book } = this.head;
    const { id, verb, number, text, unsure } = this.content;
    const line = ["book", verb, act`${`${place}/${book}`}`, number, inQuotes(text)].filter(Boolean).join(" ");
    this.answer = { outcome: "sent", reasons: [] };
    // Noted first, in case the page is closed before the answer comes.
    this.change({ unsure: true });
    this.answer = await sendAct(site, line, id);
    if (this.answer.outcome === "done") this.change(blank());
    // A repeat may be turned away at the door though the first was entered, so it keeps its id.
    else if (this.answer.outcome === "refused" && !unsure) this.change({ id: newActId(), unsure: false });
  }
}

export class Writer {
  #desk;
  #written;
  #drafts = new Map();
  #draft = null;
  #text = html("textarea", { id: "book-text", rows: 2, oninput: () => this.#draft.change({ text: this.#text.value }) });
  #label = html("label", { for: "book-text" });
  #cancel = html("button", { type: "button", "data-text": "books.plain", onclick: () => this.begin("write", "") });
  #send = html("button", { class: "primary" });
  #answer = html("div", { class: "answer", role: "status" });
  element = html("form", { class: "writer", hidden: "" }, html("div", { class: "group" }, this.#label, this.#cancel, this.#answer), this.#text, this.#send);

  constructor(desk, written) {
    this.#desk = desk;
    this.#written = written;
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
    this.#text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      // A key still held from choosing "Correct" must not send.
      if (!event.repeat) this.#submit();
    });
  }

  /** Takes a book's head, or nothing while no book is open. */
  open(head) {
    const key = head && `${head.site} ${head.place} ${head.book}`;
    if (head && !this.#drafts.has(key)) this.#drafts.set(key, new Draft(this.#desk.user, head));
    this.#draft = this.#drafts.get(key);
    this.render();
  }

  begin(verb, number) {
    if (!this.#draft.isSending) {
      this.#draft.change({ verb, number });
      if (!this.#draft.content.unsure) this.#draft.answer = null;
    }
    this.render();
    this.focus();
  }

  focus() {
    this.#text.focus();
  }

  async #submit() {
    const draft = this.#draft;
    if (draft.isSending || !draft.content.text.trim()) return;
    const { verb } = draft.content;
    const sending = draft.send();
    this.render();
    await sending;
    this.render();
    if (draft === this.#draft && draft.answer.outcome === "done") this.#written(verb);
  }

  render() {
    this.element.hidden = !this.#draft || !this.#desk.user.mayDo("book write");
    if (this.element.hidden) return;
    const { content, answer, head, isSending } = this.#draft;
    const purpose = content.verb === "write" && head.book === "fault" ? "found" : content.verb;
    if (this.#text.value !== content.text) this.#text.value = content.text;
    this.#text.readOnly = isSending;
    this.#cancel.hidden = content.verb === "write";
    setAttribute(this.#text, "placeholder", t(`books.hint.${purpose}`));
    setText(this.#label, t(`books.writing.${purpose}`, content));
    setText(this.#send, t(answer?.outcome === "unsure" ? "answer.do-repeat" : "books.send"));
    setAttribute(this.#answer, "data-outcome", answer?.outcome ?? "");
    refill(this.#answer, answer, () => (answer ? told(answer) : []));
  }
}

function told({ outcome, remark, reasons }) {
  return [
    html("strong", {}, t(outcome === "done" ? "books.entered" : `answer.${outcome}`)),
    remark && html("p", {}, said(remark)),
    ...reasons.map(explained),
    outcome === "unsure" && html("p", {}, t("books.unsure")),
  ];
}
