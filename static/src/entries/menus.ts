// A <details class="menu"> works without script; this closes it the way people expect a menu to close.
import { isComposing } from "../forms/typing";

const openMenus = () => document.querySelectorAll<HTMLDetailsElement>("details.menu[open]");

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const chosen = target.closest(".menu-items :is(a, button)");
  for (const menu of openMenus()) if (chosen || !menu.contains(target)) menu.open = false;
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || isComposing(event)) return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary")?.focus();
  }
});
