import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isComposing } from "../../forms/typing";
import { t } from "../../lib/i18n";
import { normalise } from "../../lib/quantity";
import { KindIcon } from "../../views/symbols";
import { closeDialog } from "../../state/extensions";

export interface Item {
  label: string;
  /** Shown beside the label, and searched. */
  note?: string;
  /** The kind whose symbol it shows; also searched, so English names work in any language. */
  kind?: string;
  variant?: string;
  /** Other names by which it is found. */
  words?: string[];
  shortcut?: string;
  run: () => unknown;
}

const MOST_SHOWN = 80;

/** Those with every typed word: whole names first, then whole other names, then names that start so. */
function matching(items: Item[], query: string): Item[] {
  const wanted = normalise(query);
  if (!wanted) return items;
  const rank = ({ label, kind = "", note, words = [] }: Item) => {
    const [names, others] = [[normalise(label)], [...words, note ? "" : kind].map(normalise)];
    const starts = (name: string) => name.startsWith(wanted);
    return [
      names.includes(wanted),
      others.includes(wanted),
      names.some(starts),
      others.some(starts),
      true,
    ].indexOf(true);
  };
  const typed = wanted.split(" ");
  return items
    .filter(({ label, note = "", kind = "", words = [] }) => {
      const text = normalise([label, note, kind, ...words].join(" "));
      return typed.every((word) => text.includes(word));
    })
    .sort((one, other) => rank(one) - rank(other));
}

/** Type to narrow a list; Enter runs the marked item. */
export function Picker({ label, items }: { label: string; items: Item[] }) {
  const [query, setQuery] = useState("");
  const [cursor, setCursor] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const shown = matching(items, query).slice(0, MOST_SHOWN);

  useLayoutEffect(
    () => void list.current?.children[cursor]?.scrollIntoView({ block: "nearest" }),
    [cursor, query],
  );

  function choose(item?: Item) {
    if (!item) return;
    closeDialog();
    item.run();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (isComposing(event)) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setCursor((cursor + step + shown.length) % (shown.length || 1));
    else if (event.key === "Enter") choose(shown[cursor]);
    else return;
    event.preventDefault();
  }

  return (
    <div class="ed-picker">
      <input
        autofocus
        autocomplete="off"
        role="combobox"
        aria-label={label}
        aria-expanded={shown.length > 0}
        aria-controls="picker-list"
        aria-activedescendant={shown[cursor] && `picker-${cursor}`}
        placeholder={t("Type to search")}
        value={query}
        onInput={(event) => (setQuery(event.currentTarget.value), setCursor(0))}
        onKeyDown={onKeyDown}
      />
      <div id="picker-list" role="listbox" aria-label={label} ref={list} hidden={!shown.length}>
        {shown.map((item, place) => (
          <div
            key={place}
            id={`picker-${place}`}
            role="option"
            aria-selected={place === cursor}
            onClick={() => choose(item)}
          >
            {item.kind && <KindIcon kind={item.kind} variant={item.variant} />}
            <span class="truncate">
              {item.label} <span class="muted">{item.note}</span>
            </span>
            {item.shortcut && <kbd>{item.shortcut}</kbd>}
          </div>
        ))}
      </div>
      {!shown.length && <p class="empty">{t("Nothing matches.")}</p>}
    </div>
  );
}
