# What needs each real system: the server's tests, the extension in desktop VS Code, and the package with nodejieba.
# The window, install and cluster tests are left to .ci/run.
name: Platforms

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    # PowerShell would take the `--` out of npm's arguments.
    shell: bash

jobs:
  platform:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64, runner: ubuntu-24.04, display: xvfb-run -a }
          # Node 20's node-gyp cannot find the Visual Studio of later images.
          - { target: win32-x64, runner: windows-2022 }
          - { target: darwin-arm64, runner: macos-15 }

    steps:
      - name: Keep line ends as they are committed
        run: git config --global core.autocrlf false

      - uses: actions/checkout@v6
        with:
          persist-credentials: false

      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm

      - name: Install ripgrep and a display
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes ripgrep xvfb

      - name: Install ripgrep
        if: runner.os == 'macOS'
        run: brew install ripgrep

      - name: Share a folder for the tests
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = New-Item -ItemType Directory -Path "$env:RUNNER_TEMP\share"
          New-SmbShare -Name xun -Path $folder.FullName -FullAccess $env:USERNAME
          Add-Content -Path $env:GITHUB_ENV -Value 'XUN_TEST_SHARE=\\localhost\xun'

      - name: Install and build
        run: npm ci

      # This fails if nodejieba, which npm may leave out without a word, has not been built.
      - name: Pack
        run: npm run package

      - uses: actions/upload-artifact@v7
        with:
          name: vsix-${{ matrix.target }}
          path: xun-search-${{ matrix.target }}-*.vsix
          if-no-files-found: error

      - uses: actions/upload-artifact@v7
        if: runner.os == 'Linux'
        with:
          name: vsix-universal
          path: xun-search-universal-*.vsix
          if-no-files-found: error

      # From here on a step runs even after one has failed, so that one run shows every failure.
      - name: Test the server
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: npm run test:server

      # The two files left out need inotify, and names that are not UTF-8, which APFS refuses.
      # The reporter names each linuxTest as skipped.
      - name: Test the server, without what needs Linux
        if: ${{ !cancelled() && runner.os == 'macOS' }}
        run: >-
          npm run test:server -- --reporter=verbose
          --exclude test/unit/workspace/watching.test.mjs
          --exclude test/unit/workspace/folder-tracker.test.mjs

      # test:server uses signals, pipes, modes and names that Windows lacks, so Windows has a suite of its own.
      - name: Test the server and the command line of the universal package
        if: ${{ !cancelled() && runner.os == 'Windows' }}
        run: npm run test:windows

      - name: Test the extension in the newest VS Code
        if: ${{ !cancelled() }}
        run: ${{ matrix.display }} npm run test:editor -- --desktop

      - name: Test the extension in the oldest VS Code that it supports
        if: ${{ !cancelled() }}
        run: ${{ matrix.display }} npm run test:editor -- --desktop --oldest
