import { printable } from '../support/text.js';

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** For the report's own sentences, where n and D are mathematics. */
export function proseHtml(text: string): string {
  return escapeHtml(text).replace(/\bD(?=\()|\bn\b/g, '<var>$&</var>');
}
