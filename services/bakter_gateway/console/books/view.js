// The books' page: which book is open, the search, and the keys.

import { call } from "../api.js";
import { $, html, option, refill, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { explain } from "../frame/forms.js";
import { said, t } from "../language.js";
import { askForExport } from "./export.js";
import { Reading } from "./reading.js";
import { openRow } from "./row-dialog.js";
import { BookTable } from "./table.js";
import { verifyBooks } from "./verify.js";
import { Writer } from "./writer.js";

const TYPING_MS = 200;
const NEAR_END_PIXELS = 30;

const text = (tag, key, attributes = {}) => html(tag, { "data-text": key, ...attributes });

export class BooksView {
  #desk;
  #root;
  #books = [];
  #book = null;
  #reading = null;
  #error = null;
  #showing = 0;
  #typing = 0;
  #drawn = {};
  #isAtEnd = true;
  #writer;
  #table = new BookTable((row) => openRow(row, this.#desk, (verb, number) => this.#writer.begin(verb, number)));
  #places = html("select", { "data-label": "books.place", onchange: () => this.#choosePlace() });
  #tabs = html("nav", { class: "tabs", "data-label": "page.books" });
  #search = html("input", { type: "search", name: "search", maxlength: 200, autocomplete: "off" });
  #filter = html(
    "form",
    { class: "bar", role: "search" },
    html("label", {}, text("span", "books.search"), this.#search),
    html("label", {}, text("span", "books.first-day"), html("input", { type: "date", name: "firstDay" })),
    html("label", {}, text("span", "books.last-day"), html("input", { type: "date", name: "lastDay" })),
    text("button", "books.clear", { type: "reset" }),
  );
  #problem = html("p", { class: "problem", role: "alert" });
  #earlier = text("button", "books.earlier", { class: "earlier", onclick: () => this.#readEarlier() });
  #note = html("p", { class: "empty", role: "status" });
  #sheet = html("div", { class: "scroll" }, this.#earlier, this.#table.element, this.#note);
  #tools = html(
    "div",
    { class: "group apart" },
    text("button", "books.export", { type: "button", onclick: () => askForExport(this.#book, this.#wanted()) }),
    text("button", "books.verify", { type: "button", onclick: () => verifyBooks(this.#desk.plan.site, this.#books) }),
  );

  constructor(root, desk) {
    [this.#root, this.#desk] = [root, desk];
    this.#writer = new Writer(desk, (verb) => this.#showWritten(verb));
    this.#filter.append(this.#tools);
    const choice = html("div", { class: "bar" }, this.#places, this.#tabs);
    root.append(choice, this.#filter, this.#problem, this.#sheet, this.#writer.element, text("small", "books.keys"));
    for (const type of ["input", "reset"]) {
      this.#filter.addEventListener(type, () => {
        clearTimeout(this.#typing);
        this.#typing = setTimeout(() => this.#read(), TYPING_MS);
      });
    }
    this.#filter.addEventListener("submit", (event) => event.preventDefault());
    this.#sheet.addEventListener("scroll", () => this.#noteScroll());
    // A notice or an answer takes height from the sheet, and must not push the newest row out of sight.
    new ResizeObserver(() => this.#keepEndInSight()).observe(this.#sheet);
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  async show([place, kind]) {
    const showing = ++this.#showing;
    const site = this.#desk.plan.site.id;
    if (this.#book && this.#book.head.site !== site) this.#open([], null);
    const { books, error = null } = await call("ListBooks", { site }).catch((error) => ({ error }));
    if (showing !== this.#showing) return;
    this.#error = error;
    const known = books ?? this.#books;
    const atPlace = known.filter(({ head }) => head.place === (place ?? this.#book?.head.place));
    this.#open(known, atPlace.find(({ head }) => head.book === (kind ?? this.#book?.head.book)) ?? atPlace[0] ?? known[0]);
  }

  hide() {
    this.#showing++;
    clearTimeout(this.#typing);
    this.#reading?.close();
    this.#reading = null;
  }

  receive({ snapshot, events = [] }) {
    const { place, book } = this.#book?.head ?? {};
    if (snapshot || events.some(({ entry }) => entry && entry.place === place && entry.book === book)) this.#reading?.refresh();
  }

  #open(books, book) {
    const isSame = book && this.#book && this.#addressOf(book) === this.#addressOf(this.#book);
    [this.#books, this.#book] = [books, book];
    this.#writer.open(book?.head);
    if (isSame && this.#reading) this.#reading.refresh();
    else this.#read();
  }

  #wanted() {
    return Object.fromEntries(new FormData(this.#filter));
  }

  #read() {
    const { site, place, book } = this.#book?.head ?? {};
    this.#reading?.close();
    this.#reading = this.#book && new Reading({ site, place, book, ...this.#wanted() }, () => this.#desk.changed());
    this.#table.clear();
    this.#isAtEnd = true;
    this.#desk.changed();
  }

  #readEarlier() {
    this.#table.focusRow(0);
    this.#reading.readEarlier();
  }

  /** A search must not hide what has just been written. */
  #showWritten(verb) {
    if (verb === "write" && Object.values(this.#wanted()).some(Boolean)) this.#filter.reset();
    if (["write", "correct"].includes(verb)) this.#isAtEnd = true;
    this.#reading?.refresh();
  }

  #addressOf({ head }) {
    return addressOf(head.site, "books", head.place, head.book);
  }

  #choosePlace() {
    const { site, book } = this.#book.head;
    location.hash = addressOf(site, "books", this.#places.value, book);
  }

  #booksHere() {
    return this.#books.filter(({ head }) => head.place === this.#book?.head.place);
  }

  #onKey(event) {
    const { key, target } = event;
    // AltGr, which some keyboards need for "/", comes as Ctrl and Alt together.
    if (!this.#book || !this.#root.checkVisibility() || $("dialog[open]") || event.metaKey || event.ctrlKey !== event.altKey) return;
    const toRows = () => this.#table.focusRow(Infinity);
    const book = /^[1-9]$/.test(key) && this.#booksHere()[key - 1];
    const inField = {
      Escape: () => {
        target.blur();
        toRows();
      },
      ...(target === this.#search && { Enter: toRows }),
    };
    const outside = {
      "/": () => this.#search.select(),
      n: () => this.#writer.focus(),
      ...(book && { [key]: () => (location.hash = this.#addressOf(book)) }),
      ...(!target.closest("tbody") && { ArrowUp: toRows, ArrowDown: toRows }),
    };
    const action = (target.matches("input, textarea, select") ? inField : outside)[key.length === 1 ? key.toLowerCase() : key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  #noteScroll() {
    const { scrollHeight, scrollTop, clientHeight } = this.#sheet;
    this.#isAtEnd = scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS;
    this.#reading?.keepRows(!this.#isAtEnd);
  }

  #keepEndInSight() {
    if (this.#isAtEnd) this.#sheet.scrollTop = this.#sheet.scrollHeight;
  }

  render() {
    const { latest, rows = [], next, error } = this.#reading ?? {};
    const failure = this.#desk.link === "live" && (this.#error ?? error);
    const isFiltered = Object.values(this.#wanted()).some(Boolean);
    this.#renderChoice();
    this.#writer.render();
    this.#filter.hidden = this.#places.hidden = !this.#book;
    this.#earlier.hidden = !next;
    $("[type=reset]", this.#filter).hidden = !isFiltered;
    setText(this.#problem, failure ? explain(failure) : latest?.behind ? t("books.behind") : "");
    const notes = [latest && !rows.length && (isFiltered ? "books.no-match" : "books.blank"), latest?.book.whileAttended && "books.attended"];
    setText(this.#note, notes.filter(Boolean).map((key) => t(key)).join(" "));
    const { lang } = document.documentElement;
    if (!latest || (this.#drawn.rows === rows && this.#drawn.lang === lang)) return;
    this.#drawn = { rows, lang };
    this.#table.element.dataset.book = latest.book.head.book;
    this.#table.render(latest.columns, rows);
    this.#keepEndInSight();
  }

  #renderChoice() {
    const current = this.#book && this.#addressOf(this.#book);
    const places = [...new Map(this.#books.map(({ head, placeName }) => [head.place, placeName]))];
    const tab = (book, index) =>
      html(
        "a",
        { href: this.#addressOf(book), "aria-current": book === this.#book && "page" },
        html("kbd", { "aria-hidden": true }, String(index + 1)),
        said(book.title),
      );
    refill(this.#places, [places, current], () => places.map(([place, name]) => option(place, name, place === this.#book.head.place)));
    refill(this.#tabs, current, () => this.#booksHere().map(tab));
  }
}
