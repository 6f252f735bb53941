// What the user asks for at the cursor. `insertLink` is the only code that changes a page.
import { findTokens } from '../../src/receive/index.ts';
import { anyShadowRoot } from './browser.ts';
import { readAtOnce, textOf } from './read.ts';

type Field = HTMLInputElement | HTMLTextAreaElement;

function focusedElement(): Element | null {
  let element = document.activeElement;
  while (element) {
    const inner = anyShadowRoot(element)?.activeElement;
    if (!inner) break;
    element = inner;
  }
  return element;
}

function asField(element: Element | null): Field | undefined {
  if (element instanceof HTMLTextAreaElement) return element;
  return element instanceof HTMLInputElement && /^(text|search|url)$/.test(element.type)
    ? element
    : undefined;
}

export function readSelection(): { text: string; tokens: string[] } {
  const field = asField(focusedElement());
  if (field)
    return { text: field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? 0), tokens: [] };
  const selection = getSelection();
  if (!selection?.rangeCount) return { text: '', tokens: [] };
  const range = selection.getRangeAt(0);
  const pageText = readAtOnce(range.cloneContents());
  // A selection within one link's text does not hold the link's element.
  pageText.apart.push(range.startContainer.parentElement?.closest('a')?.href ?? '');
  return { text: selection.toString(), tokens: findTokens(textOf(pageText)) };
}

function textBeforeCursor(field: Field | undefined): string {
  if (field) return field.value.slice(0, field.selectionStart ?? 0);
  const selection = getSelection();
  return selection?.anchorNode?.nodeValue?.slice(0, selection.anchorOffset) ?? '';
}

export function insertLink(link: string): boolean {
  if (window !== top && !document.hasFocus()) return false;
  const element = focusedElement();
  const field = asField(element);
  const isEditor = element instanceof HTMLElement && element.isContentEditable;
  if (field ? field.readOnly : !isEditor) return false;

  // Glued to a word, it would not be shown as a link.
  const text = /\S/.test(textBeforeCursor(field).slice(-1)) ? ` ${link}` : link;
  if (field && field.maxLength >= 0 && field.value.length + text.length > field.maxLength) return false;
  // Editors that keep their own model of the text take the announcement over and cancel it.
  const announcement = {
    inputType: 'insertText',
    data: text,
    bubbles: true,
    cancelable: true,
    composed: true,
  };
  if (!field && !element?.dispatchEvent(new InputEvent('beforeinput', announcement))) return true;
  // Deprecated, but still the one way to type so that the page's scripts and Undo both notice.
  return document.execCommand('insertText', false, text);
}

export async function copyLink(link: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(link);
    return true;
  } catch {
    // Not a secure page, or not in focus. The worker has another way.
    return false;
  }
}
