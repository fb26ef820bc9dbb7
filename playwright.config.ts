import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './scripts/testing/e2e-setup.ts',
  reporter: [['list'], ['./scripts/testing/no-skips.ts']],
  forbidOnly: Boolean(process.env.CI),
  // Windows on one display share its keyboard focus and its clipboard.
  workers: 1,
  // The limits only catch a hang: speed belongs to the benchmark.
  timeout: 180_000,
  expect: { timeout: 60_000 },
});
