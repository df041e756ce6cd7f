import type { ComponentProps } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isComposing } from "./typing";

type Props = Omit<ComponentProps<"input">, "value" | "role" | "type"> & {
  text: string;
  list?: string;
  /** Return false to refuse: the typed text then stays in the field. */
  onCommit: (text: string) => boolean | void;
  onRevert?: () => void;
  /** The text that it already showed was entered. */
  onRetype?: () => void;
};

/** Holds what is typed until Enter, leaving the field or its removal commits it. Escape takes it back. */
export function TextInput({ text, onCommit, onRevert, onRetype, ...attributes }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const typed = useRef<string | null>(null);
  const [, redraw] = useState({});
  const hold = (value: string | null) => {
    typed.current = value;
    redraw({});
  };

  const commit = useRef(() => {});
  commit.current = () => {
    const value = typed.current;
    if (value === null) return;
    hold(null);
    // Text left as shown must not replace the stored value, which may have more figures.
    if (value === text) (onRetype ?? onRevert)?.();
    else if (onCommit(value) === false) hold(value);
  };

  useLayoutEffect(() => {
    const listener = () => commit.current();
    input.current?.addEventListener("commit", listener);
    return listener;
  }, []);

  function onKeyDown(event: KeyboardEvent) {
    if (isComposing(event) || typed.current === null) return;
    if (event.key === "Enter") {
      commit.current();
      queueMicrotask(() => input.current?.select());
    }
    if (event.key === "Escape") {
      event.preventDefault();
      hold(null);
      onRevert?.();
    }
  }

  return (
    <input
      autocomplete="off"
      spellcheck={false}
      {...(attributes as object)}
      ref={input}
      value={typed.current ?? text}
      data-committed={typed.current === null ? "" : undefined}
      onInput={(event) => hold(event.currentTarget.value)}
      onBlur={() => commit.current()}
      onKeyDown={onKeyDown}
    />
  );
}
