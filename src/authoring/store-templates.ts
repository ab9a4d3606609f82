export const WORKFLOW_PATH = ".github/workflows/store.yaml";

export function readmeFor(name: string): string {
  return `# ${name}

A store of packages for clyde. Each package is \`packages/NAME.yaml\`, or \`packages/NAME/index.yaml\` if it has
files of its own.

## Use it

\`\`\`sh
clyde store add ${name} URL   # the git URL or the path of this repository
clyde install ${name}/PACKAGE
\`\`\`

## Maintain it

| To | Run |
|---|---|
| Add a tool from a forge | \`clydetools new github:OWNER/REPO\` |
| Add a tool of your own | \`clydetools pack DIR packages/NAME.yaml VERSION --base-url URL\` |
| Add the newest releases | \`clydetools fetch .\` |
| Find mistakes, offline | \`clydetools lint .\` |
| Install a package and run its tests | \`clydetools check packages/NAME.yaml\` |

## Continuous integration

\`${WORKFLOW_PATH}\` lints and checks every change. Once a day it fetches new releases, and commits
those that pass. It builds clydetools from source: set the repository variable \`CLYDE_REPOSITORY\` to the git
URL of clyde.

If users add this store with \`--signers\`, put a private SSH key without a passphrase in the repository secret
\`CLYDE_SIGNING_KEY\`, and its public key among the signers. The daily commit is then signed with it.
`;
}

const SET_UP = `      - uses: actions/checkout@v6
        with:
          # Tests run programs fresh from the network, which must not find a token.
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Install clydetools
        env:
          CLYDE_REPOSITORY: \${{ vars.CLYDE_REPOSITORY }}
        run: |
          git clone --depth=1 -- "\${CLYDE_REPOSITORY:?set this repository variable}" "$RUNNER_TEMP/clyde-source"
          npm --prefix "$RUNNER_TEMP/clyde-source" run build
          mkdir "$RUNNER_TEMP/bin"
          ln -s "$RUNNER_TEMP/clyde-source/dist/clydetools.cjs" "$RUNNER_TEMP/bin/clydetools"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"`;

export const WORKFLOW: string = `name: Store

on:
  push:
  pull_request:
  schedule:
    - cron: "23 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    if: github.event_name == 'push' || github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
${SET_UP}
      - run: clydetools lint .
      - run: clydetools check --platform all .

  fetch:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    steps:
${SET_UP}
      - name: Fetch new releases
        env:
          CLYDE_GITHUB_TOKEN: \${{ github.token }}
        run: clydetools fetch .
      - name: Check them, and drop those that fail
        if: \${{ !cancelled() }}
        run: |
          status=0
          for file in $(git diff --name-only); do
            clydetools check --platform all "$file" || { git restore -- "$file"; status=1; }
          done
          git diff > "$RUNNER_TEMP/releases.patch"
          exit $status
      - uses: actions/upload-artifact@v7
        if: \${{ !cancelled() }}
        with:
          name: releases
          path: \${{ runner.temp }}/releases.patch

  # The only job that may write. It runs none of the packages.
  commit:
    needs: fetch
    if: \${{ !cancelled() && needs.fetch.result != 'skipped' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: releases
          path: \${{ runner.temp }}
      - name: Commit the new releases
        env:
          SIGNING_KEY: \${{ secrets.CLYDE_SIGNING_KEY }}
        run: |
          [ -s "$RUNNER_TEMP/releases.patch" ] || exit 0
          if [ -n "$SIGNING_KEY" ]; then
            trap 'rm -f "$RUNNER_TEMP/signing-key"' EXIT
            (umask 077 && printf '%s\\n' "$SIGNING_KEY" | tr -d '\\r' > "$RUNNER_TEMP/signing-key")
            git config gpg.format ssh
            git config user.signingKey "$RUNNER_TEMP/signing-key"
            git config commit.gpgSign true
          elif grep -q '^gpgsig.* -----BEGIN SSH' <<< "$(git cat-file commit HEAD)"; then
            echo "::error::This store is signed, and its users would refuse an unsigned commit. Set the secret CLYDE_SIGNING_KEY."
            exit 1
          fi
          git apply --index "$RUNNER_TEMP/releases.patch"
          git -c user.name=clydetools -c user.email=clydetools@localhost commit --message "Add new releases"
          git push
`;
