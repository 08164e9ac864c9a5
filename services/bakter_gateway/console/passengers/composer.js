// The form in which a message or an advert is typed. Its text stays until the server has said "done".

import { Attempt } from "../attempt.js";
import { html, option, refill } from "../dom.js";
import { t } from "../language.js";
import { act, inQuotes } from "../names.js";
import { zoneName } from "./places.js";

const labelled = (key, control) => html("div", { class: "field" }, html("label", {}, html("span", { "data-text": key }, t(key)), control));
const textarea = (lang, more) => html("textarea", { name: lang, lang, rows: 2, maxlength: 298, ...more });
const button = (key, attributes) => html("button", { "data-text": key, ...attributes }, t(key));

export class Composer {
  #desk;
  #attempt;
  #where = html("select", { name: "where", "data-label": "passengers.where", "aria-label": t("passengers.where") });
  #hungarian = textarea("hu", { required: "" });
  #english = textarea("en");
  #advert = button("passengers.advertise");
  element = html("form", { class: "passengers-composer", onsubmit: (event) => this.#submit(event) });

  constructor(desk) {
    this.#desk = desk;
    this.#attempt = new Attempt(desk, () => (this.#hungarian.value = this.#english.value = ""));
    this.element.append(
      labelled("passengers.hungarian", this.#hungarian),
      labelled("passengers.english", this.#english),
      html(
        "div",
        { class: "group" },
        html("label", { class: "group" }, html("span", { "data-text": "passengers.where" }, t("passengers.where")), this.#where),
        button("passengers.tell", { class: "primary" }),
        this.#advert,
      ),
      this.#attempt.element,
    );
  }

  #submit(event) {
    event.preventDefault();
    const [hungarian, english] = [this.#hungarian, this.#english].map(({ value }) => value.trim());
    if (!hungarian) return;
    const text = inQuotes(english ? `${hungarian} // ${english}` : hungarian);
    const where = this.#where.value;
    const start = event.submitter === this.#advert ? act`passengers advertise ${where}` : act`passengers tell ${where}`;
    this.#attempt.send(this.#desk.plan.site.id, `${start} ${text}`);
  }

  render(places) {
    const chosen = this.#where.value;
    const choice = (value, label) => option(value, label, value === chosen);
    const options = ({ id, name, zones }) => [
      choice(id, name),
      ...(zones.length > 1 ? zones.map((zone) => choice(zone.name, `${name}, ${zoneName(zone)}`)) : []),
    ];
    this.element.hidden = !places.length || !this.#desk.user.mayDo("passengers tell");
    this.#advert.hidden = !places.some(({ zones }) => zones.length);
    refill(this.#where, places, () => [...places.flatMap(options), places.length > 1 && choice("all", t("passengers.everywhere"))]);
    this.#attempt.render();
  }
}
