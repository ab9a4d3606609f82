name: ast-grep
description: Searches and rewrites code by its syntax tree
homepage: https://ast-grep.github.io
repository: https://github.com/ast-grep/ast-grep
license: MIT
comment: The short alias `sg` is left out, because it would hide the system's command of that name.
releases:
  0.51.1:
    added_at: 2026-11-02T13:33:38Z
    assets:
      aarch64-linux-gnu:
        url: npm:@ast-grep/cli-linux-arm64-gnu@0.51.1
        sha256: 1b68729c99bf026f5b8deec3ebd52f2f721a157a45bb4375c61ca5acaaad13d5
      aarch64-macos:
        url: npm:@ast-grep/cli-darwin-arm64@0.51.1
        sha256: 9d2c21843cebaa11afff8a249703b04a764ef1e03c9f795447e83bec5e34230b
      aarch64-windows:
        url: npm:@ast-grep/cli-win32-arm64-msvc@0.51.1
        sha256: 03174f65d81775588b34a10a0754fd6652f617060126e48037f9533094e983bb
      x86-windows:
        url: npm:@ast-grep/cli-win32-ia32-msvc@0.51.1
        sha256: 794eeabcaa7c87cc387fb29fb2f6724707ff843e621e38c564a0c6b4ad1cbf41
      x86_64-linux-gnu:
        url: npm:@ast-grep/cli-linux-x64-gnu@0.51.1
        sha256: 617128eff67d49d709ded54d9c089371d882ce11628c6d79c00add00aa38cb3c
      x86_64-macos:
        url: npm:@ast-grep/cli-darwin-x64@0.51.1
        sha256: bd227e54be0dd7f3f3543aa287ec90bed598f1e5e0e34102b371fca2ba1451ba
      x86_64-windows:
        url: npm:@ast-grep/cli-win32-x64-msvc@0.51.1
        sha256: af1bcba961585009ac050714734d9a4df55ff50b3f3f491366cd785edcfc4c7f
installs:
  0.51.1:
    any-any:
      strip: 1
      files:
        ast-grep${exe_ext}: bin/
      tests:
        - ast-grep${exe_ext} --version
fetcher: Off
