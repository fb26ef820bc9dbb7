/** Serves the window's page from a protocol of our own, and keeps it from reaching anything else. */
import { existsSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { app, protocol, session, type ProtocolResponse } from 'electron';
import { packagePath } from '../paths';

const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://lab/index.html`;

// xterm.js writes its own style sheets, so inline styles must be allowed.
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
};

/** Chromium's error code. */
const FILE_NOT_FOUND = -6;

/** Call before the app is ready. */
export function registerPageScheme(): void {
  const privileges = { standard: true, secure: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

export function servePage(): void {
  // Its successor, `protocol.handle`, first loads Node's whole HTTP client, which delays the page.
  protocol.registerBufferProtocol(SCHEME, ({ url }, send) =>
    send(respond(new URL(url).pathname.slice(1))),
  );
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
  });
}

function respond(name: string): ProtocolResponse {
  const type = CONTENT_TYPES[extname(name)];
  const path = packagePath('dist', 'renderer', name);
  if (!type || !/^\w[\w.-]*$/.test(name) || !existsSync(path)) return { error: FILE_NOT_FOUND };
  const headers = { 'content-type': type, 'content-security-policy': CONTENT_POLICY };
  return { data: readFileSync(path), headers };
}
