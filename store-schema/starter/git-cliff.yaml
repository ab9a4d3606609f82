name: git-cliff
description: Writes a changelog from git history
homepage: https://git-cliff.org
repository: https://github.com/orhun/git-cliff
license: MIT OR Apache-2.0
releases:
  2.13.1:
    added_at: 2026-04-26T10:33:23Z
    assets:
      aarch64-linux-gnu:
        url: npm:git-cliff-linux-arm64@2.13.1
        sha256: 04fa4712afdd65d96c8f92cb3126f8ffd7ee5136408ccc5b3c29360e422cc071
      aarch64-macos:
        url: npm:git-cliff-darwin-arm64@2.13.1
        sha256: 5048301357ea8c7327542ec83fb11d91415599fe1ffee0c9e7d6f3787bd54943
      aarch64-windows:
        url: npm:git-cliff-windows-arm64@2.13.1
        sha256: 6d9ee5893178935c02ac6d61c1de6d81c8c6b9c214b7a8ce19e4a5dcc24d8a41
      x86_64-linux-gnu:
        url: npm:git-cliff-linux-x64@2.13.1
        sha256: 645e59723ade0b277beff94443cbd97f27813b2552c0efa0218b73588a53f3f9
      x86_64-macos:
        url: npm:git-cliff-darwin-x64@2.13.1
        sha256: 03611c44125f42ead6f85d6140927d4061ed5eb4a17e651769de5f517efdbd16
      x86_64-windows:
        url: npm:git-cliff-windows-x64@2.13.1
        sha256: f23c9cc32496e8651e2707d1ca904bf5c6e387357ae1b83202bf79f2cc0d06c5
  2.14.2:
    added_at: 2026-09-18T21:41:09Z
    assets:
      x86_64-linux-gnu:
        url: npm:git-cliff-linux-x64@2.14.2
        sha256: 8eabd1214b9435eaa0bb72346b0c0ca054c64b29df9448fb270bedb12664ebda
installs:
  2.13.1:
    any-any:
      strip: 1
      files:
        bin/git-cliff${exe_ext}: bin/
      tests:
        - git-cliff${exe_ext} --version
fetcher: Off
