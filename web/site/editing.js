// Changing and entering a text field as its user would.

/** Gives a field a new text in a way that undo takes back. @type {(field: HTMLInputElement, text: string) => void} */
export function retype(field, text) {
  const old = field.value;
  let [start, kept] = [0, 0];
  while (start < old.length && old[start] === text[start]) start++;
  while (kept < Math.min(old.length, text.length) - start && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  field.focus({ preventScroll: true });
  field.setSelectionRange(start, old.length - kept);
  // No newer interface adds to the history of a field.
  const inserted = text.slice(start, text.length - kept);
  if (old !== text && !document.execCommand(inserted ? "insertText" : "delete", false, inserted)) {
    field.value = text;
    field.dispatchEvent(new Event("input"));
  }
}

/** Selects a span of a field, and scrolls its line into view. @type {(field: HTMLInputElement, span: number[], line?: Element) => void} */
export function goTo(field, [start, end], line) {
  field.focus({ preventScroll: true });
  field.setSelectionRange(start, end);
  line?.scrollIntoView({ block: "center" });
}
