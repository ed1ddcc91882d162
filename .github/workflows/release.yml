# Builds every platform's packages. A tag such as v0.1.0 also drafts a release; see docs/releasing.md.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include: # a build runs on its own system and later ones, so these are the oldest on offer
          - { target: linux-x64, runner: ubuntu-22.04 }
          - { target: linux-arm64, runner: ubuntu-22.04-arm }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Put the C compiler on the PATH
        if: runner.os == 'Windows'
        uses: ilammy/msvc-dev-cmd@v1
      - run: python scripts/package.py
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test -f "dist/weir-${GITHUB_REF_NAME#v}-$TARGET.vsix"
      - name: Install the npm package in an empty project, and use it
        run: |
          mkdir ../project && cp dist/weir-js-*.tgz ../project/weir.tgz && cd ../project
          echo '{}' > package.json
          echo '(1).trim();' > a.js
          npm install --offline -D ./weir.tgz
          npx --no weir check > report.txt || test $? = 1
          grep missing-property report.txt
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.target }}
          path: |
            dist/*.vsix
            dist/*.tgz
            dist/*.tar.gz
            dist/*.zip
            dist/registry

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          path: artifacts
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: | # each platform has built the same launcher, so one copy overwrites another
          mkdir files
          find artifacts -type f -exec cp {} files \;
          (cd files && sha256sum -- * > ../SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes files/* SHA256SUMS
