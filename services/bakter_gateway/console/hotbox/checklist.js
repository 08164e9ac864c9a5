// An alarm's tasks, in order. Each keeps its element, so that no update disturbs someone who is typing.

import { Attempt } from "../attempt.js";
import { arrange, html, refill, setAttribute, setText } from "../dom.js";
import { said, t } from "../language.js";
import { inQuotes } from "../names.js";
import { forget, recall, remember } from "../preferences.js";

export class Checklist {
  #desk;
  #key;
  #rows = new Map();
  #next;
  #heading = html("h3", {});
  #list = html("ol", {});
  element = html("div", { class: "hotbox-checklist" }, this.#heading, this.#list);

  constructor(desk, key) {
    this.#desk = desk;
    this.#key = key;
  }

  render({ tasks }) {
    const { user } = this.#desk;
    const due = tasks.filter((task) => task.due);
    const next = due.find((task) => user.mayDo(task.act)) ?? due[0];
    // With nothing due, only the train's stop can be awaited.
    const awaited = !next && tasks.find((task) => !task.doneBy);
    const statusOf = (task) => (task.doneBy ? "done" : task === next ? "next" : task.due ? "due" : task === awaited ? "awaited" : "later");
    setText(this.#heading, t("hotbox.checklist", { done: tasks.filter((task) => task.doneBy).length, count: tasks.length }));
    arrange(this.#list, tasks.map((task) => this.#row(task.id).render(task, statusOf(task))));
    const isTyping = this.#list.contains(document.activeElement) && document.activeElement.value;
    if (next && next.id !== this.#next && !isTyping) this.#row(next.id).element.scrollIntoView({ block: "nearest" });
    this.#next = next?.id;
  }

  #row(id) {
    const draft = `draft ${JSON.stringify([this.#desk.user.name, this.#key, id])}`;
    if (!this.#rows.has(id)) this.#rows.set(id, new TaskRow(this.#desk, draft));
    return this.#rows.get(id);
  }
}

class TaskRow {
  #desk;
  #draft;
  #task;
  #attempt;
  #told = html("div", {});
  #text = html("textarea", { rows: 1 });
  // The next task's button may move under the second click of a double click.
  #button = html("button", { onclick: (event) => event.detail > 1 && event.preventDefault() });
  #form = html("form", {}, this.#text, this.#button);

  constructor(desk, draft) {
    this.#desk = desk;
    this.#draft = draft;
    this.#attempt = new Attempt(desk, () => this.#keep(""));
    this.element = html("li", {}, this.#told, this.#form, this.#attempt.element);
    this.#text.value = recall(draft) ?? "";
    this.#text.addEventListener("input", () => {
      this.#keep(this.#text.value);
      this.#attempt.withdraw();
    });
    this.#text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      if (!event.repeat) this.#form.requestSubmit();
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#send();
    });
  }

  #keep(text) {
    if (this.#text.value !== text) this.#text.value = text;
    if (text) remember(this.#draft, text);
    else forget(this.#draft);
  }

  async #send() {
    const { act, needsText, doneBy } = this.#task;
    const text = this.#text.value.trim();
    if (doneBy || (needsText && !text)) return;
    this.#text.readOnly = true;
    await this.#attempt.send(this.#desk.plan.site.id, text ? `${act} ${inQuotes(text)}` : act);
    this.#attempt.element.scrollIntoView({ block: "nearest" });
  }

  render(task, status) {
    const { id, act, due, doneBy, needsText, takesNote } = (this.#task = task);
    const isYours = this.#desk.user.mayDo(act);
    // Text stays in sight even when someone else has done the task meanwhile.
    const isUnsent = this.#text.value !== "" && !this.#attempt.isSending && this.#text.value.trim() !== task.note;
    const kind = takesNote ? "told" : id;
    if (doneBy) this.#attempt.withdraw();
    this.#attempt.render();
    setAttribute(this.element, "data-task", id);
    setAttribute(this.element, "data-progress", status);
    refill(this.#told, [task, status, isYours, doneBy && isUnsent], () => this.#words(status, isYours, isUnsent));
    this.#form.hidden = !(due && isYours) && !isUnsent;
    this.#text.hidden = !needsText && !takesNote;
    this.#text.required = needsText;
    this.#text.readOnly = Boolean(doneBy) || this.#attempt.isSending;
    for (const name of this.#text.hidden ? [] : ["placeholder", "aria-label"]) setAttribute(this.#text, name, t(`hotbox.text.${kind}`));
    this.#button.hidden = Boolean(doneBy);
    this.#button.classList.toggle("primary", status === "next");
    setText(this.#button, t(`hotbox.do.${kind}`));
    return this.element;
  }

  #words(status, isYours, isUnsent) {
    const { title, message, due, doneBy, doneAt, note } = this.#task;
    const who = doneBy === "hotbox" ? "Bakter" : doneBy;
    const state = doneBy ? `${who}, ${this.#desk.plan.time(doneAt)}` : t(`hotbox.task.${status}`);
    const sentences = said(message).split(/(?<=;) +|(?<=\.) +(?=\p{Lu})/u);
    return [
      html("div", { class: "summary" }, html("span", { class: "what" }, said(title)), html("span", { class: "state" }, state)),
      due && said(message) && html("blockquote", { "data-caption": t("hotbox.say") }, ...sentences.map((each) => html("p", {}, `${each} `))),
      note && html("p", { class: "note" }, note),
      due && !isYours && html("small", {}, t("hotbox.not-yours")),
      doneBy && isUnsent && html("small", {}, t("hotbox.unsent")),
    ];
  }
}
