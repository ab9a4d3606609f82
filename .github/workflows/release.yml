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
  test:
    uses: ./.github/workflows/ci.yml

  # Each on its own platform, which signs it (macOS), makes its code cache and proves that it starts.
  build:
    strategy:
      matrix:
        include:
          - { platform: x86_64-linux, runner: ubuntu-latest }
          - { platform: aarch64-linux, runner: ubuntu-24.04-arm }
          - { platform: x86_64-macos, runner: macos-15-intel }
          - { platform: aarch64-macos, runner: macos-latest }
          - { platform: x86_64-windows, runner: windows-latest, suffix: .exe }
          - { platform: aarch64-windows, runner: windows-11-arm, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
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
      - name: Name the files
        run: |
          mkdir release
          for command in clyde clydetools; do
            cp "dist/standalone/$PLATFORM/$command$SUFFIX" "release/$command-$PLATFORM$SUFFIX"
          done
          if [ "$PLATFORM" = x86_64-linux ]; then
            cp "dist/standalone/$PLATFORM/NOTICES.txt" src/bootstrap/bootstrap.{sh,ps1} release
            npm pack --pack-destination release
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: release

  publish:
    needs: [test, build]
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
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
