import { signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';

export interface Offer {
  label: string;
  run: () => unknown;
}

export interface Message {
  text: string;
  isError: boolean;
  offers: Offer[];
}

const NEWS_MS = 10_000;

export const message = signal<Message | null>(null);

/** Shows news for a few seconds. */
export function announce(text: string, ...offers: Offer[]): void {
  const news = { text, isError: false, offers };
  message.value = news;
  setTimeout(() => {
    if (message.peek() === news) message.value = null;
  }, NEWS_MS);
}

/** Shows an error until it is dismissed. */
export function complain(text: string): void {
  message.value = { text, isError: true, offers: [] };
}

/** Does what the user asked for, and shows any failure. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    complain(messageOf(error));
  }
}
