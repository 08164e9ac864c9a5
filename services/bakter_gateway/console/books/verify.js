// Has a site's books checked, and shows the verdict on each.

import { call } from "../api.js";
import { html } from "../dom.js";
import { buttons, closeButton, explain, openDialog } from "../frame/forms.js";
import { said, t } from "../language.js";

/** The whole log is read for it. */
const PATIENCE_MS = 30 * 60_000;
const HASH_SHOWN = 16;

export async function verifyBooks(site, books) {
  const result = html("div", { class: "verdicts", role: "status" }, html("p", {}, t("books.verifying")));
  openDialog(t("books.verify.title", site), result, buttons(closeButton()));

  function item({ head, problems }) {
    const book = books.find((each) => each.head.place === head.place && each.head.book === head.book);
    return html(
      "li",
      { "data-outcome": problems.length ? "refused" : "done" },
      html("strong", {}, t(problems.length ? "books.damaged" : "books.intact")),
      html("span", {}, book ? `${book.placeName}: ${said(book.title)}` : `${head.place}/${head.book}`),
      html("small", {}, t("books.count", head)),
      html("code", { title: head.hash }, head.hash.slice(0, HASH_SHOWN)),
      ...problems.map((problem) => html("p", { class: "problem" }, said(problem))),
    );
  }

  try {
    const { verdicts } = await call("VerifyBooks", { site: site.id }, PATIENCE_MS);
    const count = verdicts.filter(({ problems }) => problems.length).length;
    verdicts.sort((a, b) => b.problems.length - a.problems.length);
    result.replaceChildren(html("p", {}, t(count ? "books.some-damaged" : "books.all-intact", { count })), html("ul", {}, ...verdicts.map(item)));
  } catch (error) {
    result.replaceChildren(html("p", { class: "problem" }, explain(error)));
  }
}
