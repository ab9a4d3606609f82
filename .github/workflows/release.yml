name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The whole suite, and the files that are the same for every platform.
  package:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - run: sudo env "PATH=$PATH" .ci/run
      - run: sudo chown -R "$USER" .
      - run: test "$(node dist/clyde.cjs --version)" = "clyde ${GITHUB_REF_NAME#v}"
      - run: |
          mkdir release
          cp src/bootstrap/bootstrap.{sh,ps1} release
          npm pack --pack-destination release
      - uses: actions/upload-artifact@v7
        with:
          name: package
          path: release

  # Each on its own platform, which signs it (macOS), makes its code cache and proves that it starts.
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: x86_64-linux, runner: ubuntu-latest }
          - { platform: aarch64-linux, runner: ubuntu-24.04-arm }
          - { platform: x86_64-macos, runner: macos-15-intel }
          - { platform: aarch64-macos, runner: macos-latest }
          - { platform: x86_64-windows, runner: windows-latest, suffix: .exe }
          - { platform: aarch64-windows, runner: windows-11-arm, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    env:
      PLATFORM: ${{ matrix.platform }}
      SUFFIX: ${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          # The executables carry this Node. Node 26 needs libatomic, which a bare Linux machine may lack.
          node-version: 24.21.0
      - run: npm run build:standalone -- "$PLATFORM"
      - name: Check that it runs, and that its version is the tag's
        run: test "$("dist/standalone/$PLATFORM/clyde$SUFFIX" --version)" = "clyde ${GITHUB_REF_NAME#v}"
      - if: runner.os == 'Windows' && runner.arch == 'X64'
        run: npm run test:windows
      - if: runner.os != 'Windows'
        run: .ci/test-standalone "$PLATFORM"
      - name: Name the files
        run: |
          mkdir release
          for command in clyde clydetools; do
            cp "dist/standalone/$PLATFORM/$command$SUFFIX" "release/$command-$PLATFORM$SUFFIX"
          done
          cp "dist/standalone/$PLATFORM/NOTICES.txt" release
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: release

  publish:
    needs: [package, build]
    # A platform that fails is left out. Running its job again runs this one too, which adds it.
    if: ${{ !cancelled() && needs.package.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: release
          merge-multiple: true
      - name: Write the checksums
        run: |
          (cd release && sha256sum -- *) > SHA256SUMS
          mv SHA256SUMS release
      - name: Publish
        run: |
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" release/* --clobber
          else
            gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
          fi
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
