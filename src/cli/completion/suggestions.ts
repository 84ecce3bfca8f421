import type { Argument, Option } from 'commander';

type Words = () => readonly string[];

const SUGGESTIONS = new WeakMap<Option | Argument, Words>();

/** Gives completion the values of an option or an argument whose command checks them itself, with a better message. */
export function suggesting<Slot extends Option | Argument>(slot: Slot, words: Words): Slot {
  SUGGESTIONS.set(slot, words);
  return slot;
}

export const suggestionsFor = (slot: Option | Argument): readonly string[] | undefined => SUGGESTIONS.get(slot)?.();
