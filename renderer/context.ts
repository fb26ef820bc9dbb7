import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { App } from './app';

export const AppContext = createContext<App | null>(null);

export function useApp(): App {
  const app = useContext(AppContext);
  if (!app) throw new Error('A view was drawn outside the app.');
  return app;
}
