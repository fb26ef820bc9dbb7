name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  # The committed guest is byte for byte what Debian 12's compiler builds, so the checks run there.
  checks:
    runs-on: ubuntu-24.04
    container:
      image: node:20-bookworm
      options: --init --shm-size=1g
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2022, macos-14]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - name: Install what the tests call (Linux)
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y clang xvfb qemu-system-x86 poppler-utils libreoffice-writer fonts-noto-core fonts-noto-cjk
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - name: Install what the tests call (macOS)
        if: runner.os == 'macOS'
        run: brew install qemu poppler
      - name: Install what the tests call (Windows)
        if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        id: msys2
        with:
          msystem: UCRT64
          install: mingw-w64-ucrt-x86_64-qemu mingw-w64-ucrt-x86_64-poppler
      - if: runner.os == 'Windows'
        shell: pwsh
        run: Add-Content $env:GITHUB_PATH "${{ steps.msys2.outputs.msys2-location }}\ucrt64\bin"
      - run: npm ci
      # Windows and macOS have no gcc for the guest, so their tests build kernels with this.
      - run: npm run compiler
      - run: npm test
      - run: npm run check:install
      - run: npm run package -- --installers
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: mlfq-lab-${{ runner.os }}
          path: release/mlfq-lab-*
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results
