// Light or dark: the system's choice, until the switch in the header makes another.

import { $ } from "../dom.js";
import { forget, recall, remember } from "../preferences.js";

const system = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (system.matches ? "dark" : "light");
let chosen = recall("theme");

function apply() {
  const theme = chosen ?? systemTheme();
  document.documentElement.dataset.theme = theme;
  $("#theme").setAttribute("aria-pressed", theme === "dark");
}

$("#theme").addEventListener("click", () => {
  const other = (chosen ?? systemTheme()) === "dark" ? "light" : "dark";
  // Switching back to what the system shows means following it again.
  chosen = other === systemTheme() ? null : other;
  if (chosen) remember("theme", chosen);
  else forget("theme");
  apply();
});
system.addEventListener("change", apply);
apply();
